#import "RNBGSystemTask.h"

@implementation RNBGSystemTask {
  RNBGTaskRun *_run;
  RNBGUploader *_uploader;
  NSURLSessionTask *_upload;
  void (^_complete)(BOOL);
}

- (instancetype)initWithRun:(RNBGTaskRun *)run
                   uploader:(RNBGUploader *)uploader
                   complete:(void (^)(BOOL))complete {
  if (!(self = [super init])) return nil;
  _run = run;
  _uploader = uploader;
  _complete = complete;
  return self;
}

- (void)startUpload {
  _upload = [_uploader uploadInProcessThen:^{
    [self->_run finish];
  }];
}

- (void)cancelUpload {
  [_upload cancel];
}

- (void)completeWithSuccess:(BOOL)success {
  _complete(success);
}

@end
