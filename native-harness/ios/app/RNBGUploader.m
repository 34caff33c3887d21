#import "RNBGUploader.h"

#import "../core/RNBGUploadRequest.h"

static NSString *const SessionIdentifier = @"dev.rnbg.harness.uploads";

static NSString *spoolPath(NSString *spoolName) {
  return [NSTemporaryDirectory() stringByAppendingPathComponent:spoolName];
}

@interface RNBGUploader () <NSURLSessionTaskDelegate>
@end

@implementation RNBGUploader {
  RNBGParameters *_parameters;
  RNBGEventLog *_log;
  NSURLSession *_plainSession;
  NSURLSession *_backgroundSession;
  /** By task description. */
  NSMutableDictionary<NSString *, void (^)(void)> *_onEnd;
  void (^_onDelivered)(void);
}

- (instancetype)initWithParameters:(RNBGParameters *)parameters log:(RNBGEventLog *)log {
  if (!(self = [super init])) return nil;
  _parameters = parameters;
  _log = log;
  _onEnd = [NSMutableDictionary dictionary];
  _plainSession = [self sessionWith:NSURLSessionConfiguration.defaultSessionConfiguration];
  return self;
}

- (NSURLSessionTask *)uploadInProcessThen:(void (^)(void))onEnd {
  NSURLSessionTask *task = [self startIn:_plainSession];
  if (task) {
    _onEnd[task.taskDescription] = onEnd;
  } else {
    onEnd();
  }
  return task;
}

- (void)uploadInBackground {
  [self rejoinBackgroundSession];
  [self startIn:_backgroundSession];
}

- (void)rejoinBackgroundSession {
  if (_backgroundSession) return;
  _backgroundSession = [self
      sessionWith:[NSURLSessionConfiguration backgroundSessionConfigurationWithIdentifier:SessionIdentifier]];
}

- (void)deliverBackgroundEventsThen:(void (^)(void))onDelivered {
  _onDelivered = onDelivered;
  [self rejoinBackgroundSession];
}

- (NSURLSession *)sessionWith:(NSURLSessionConfiguration *)configuration {
  return [NSURLSession sessionWithConfiguration:configuration
                                       delegate:self
                                  delegateQueue:NSOperationQueue.mainQueue];
}

- (NSURLSessionTask *)startIn:(NSURLSession *)session {
  NSString *name = [_parameters file];
  NSString *spoolName = [NSUUID UUID].UUIDString;
  [_log write:@"upload-started file=%@", name];
  RNBGUploadRequest *upload = [[RNBGUploadRequest alloc]
      initWithParameters:_parameters
               documents:[NSHomeDirectory() stringByAppendingPathComponent:@"Documents"]
               spoolPath:spoolPath(spoolName)];
  if ([upload problem]) {
    [_log write:@"upload-failed file=%@ error=%@", name, [upload problem]];
    return nil;
  }
  NSURLSessionTask *task = [session uploadTaskWithRequest:[upload request]
                                                 fromFile:[NSURL fileURLWithPath:[upload bodyPath]]];
  // The description is all that a later process learns about the transfer.
  task.taskDescription = [NSString stringWithFormat:@"%@/%@", spoolName, name];
  [task resume];
  return task;
}

- (void)URLSession:(NSURLSession *)session
                    task:(NSURLSessionTask *)task
    didCompleteWithError:(NSError *)error {
  NSString *description = task.taskDescription;
  if (!description) return;
  NSString *spoolName = [description componentsSeparatedByString:@"/"].firstObject;
  NSString *name = [description substringFromIndex:spoolName.length + 1];
  [NSFileManager.defaultManager removeItemAtPath:spoolPath(spoolName) error:NULL];
  if (error) {
    [_log write:@"upload-failed file=%@ error=%@ %ld %@", name, error.domain, (long)error.code,
                error.localizedDescription];
  } else {
    [_log write:@"upload-finished file=%@ status=%ld", name,
                (long)((NSHTTPURLResponse *)task.response).statusCode];
  }
  void (^onEnd)(void) = _onEnd[description];
  _onEnd[description] = nil;
  if (onEnd) onEnd();
}

- (void)URLSessionDidFinishEventsForBackgroundURLSession:(NSURLSession *)session {
  if (_onDelivered) _onDelivered();
  _onDelivered = nil;
}

@end
