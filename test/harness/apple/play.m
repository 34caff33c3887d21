// Runs the iOS harness's Foundation-only classes, and prints what they do. The first argument names what to play.
#import "RNBGLifecycle.h"
#import "RNBGTaskRun.h"
#import "RNBGUploadRequest.h"

static void print(NSString *line) { puts([line UTF8String]); }

@interface PrintingHost : NSObject <RNBGTaskHost>
@end

@implementation PrintingHost
- (void)startUpload {
  print(@"host: start upload");
}
- (void)cancelUpload {
  print(@"host: cancel upload");
}
- (void)completeWithSuccess:(BOOL)success {
  print(success ? @"host: success" : @"host: failure");
}
@end

static void printJson(NSDictionary *object) {
  NSData *json = [NSJSONSerialization dataWithJSONObject:object options:0 error:NULL];
  print([[NSString alloc] initWithData:json encoding:NSUTF8StringEncoding]);
}

static NSNumber *flag(BOOL value) { return [NSNumber numberWithBool:value]; }

static void playParameters(RNBGParameters *parameters) {
  printJson(@{
    @"behavior" : [parameters behavior],
    @"oneShot" : flag([parameters oneShot]),
    @"delay" : [NSNumber numberWithDouble:[parameters delay]],
    @"requiresCharging" : flag([parameters requiresCharging]),
    @"requiresNetwork" : flag([parameters requiresNetwork]),
    @"uploadOnLaunch" : flag([parameters uploadOnLaunch]),
    @"uploadInProcess" : flag([parameters uploadInProcess]),
    @"file" : [parameters file],
  });
}

static void playRequest(RNBGParameters *parameters) {
  RNBGUploadRequest *upload = [[RNBGUploadRequest alloc] initWithParameters:parameters
                                                                  documents:@"Documents"
                                                                  spoolPath:@"spool"];
  NSURLRequest *request = [upload request];
  printJson([upload problem] ? @{@"problem" : [upload problem]} : @{
    @"url" : [[request URL] absoluteString],
    @"method" : [request HTTPMethod],
    @"type" : [request valueForHTTPHeaderField:@"Content-Type"],
    @"bodyPath" : [upload bodyPath],
  });
}

/** The words are `system`, `front=<seconds>`, `behind=<seconds>`, `start`, `expire` and `finish`. */
static void playEvents(RNBGParameters *parameters, NSArray *words) {
  RNBGEventLog *log = [[RNBGEventLog alloc] initWithSink:print];
  RNBGLifecycle *lifecycle = [[RNBGLifecycle alloc] initWithLog:log];
  RNBGTaskRun *run = [[RNBGTaskRun alloc] initWithTaskId:@"t" behavior:[parameters behavior] log:log];
  for (NSString *word in words) {
    double seconds = [[[word componentsSeparatedByString:@"="] lastObject] doubleValue];
    NSDate *at = [NSDate dateWithTimeIntervalSinceReferenceDate:seconds];
    if ([word isEqual:@"system"]) [lifecycle launchedBy:@"system"];
    if ([word hasPrefix:@"front="]) [lifecycle enterForegroundAt:at];
    if ([word hasPrefix:@"behind="]) [lifecycle enterBackgroundAt:at];
    if ([word isEqual:@"start"]) [run startOn:[PrintingHost new] headless:[lifecycle isHeadless]];
    if ([word isEqual:@"expire"]) [run expire];
    if ([word isEqual:@"finish"]) [run finish];
  }
}

int main(void) {
  // GNUstep's runtime has no ARC. Nothing is released here, which stands in for it.
  [NSAutoreleasePool new];
  NSArray *arguments = [[NSProcessInfo processInfo] arguments];
  NSString *what = [arguments objectAtIndex:1];
  RNBGParameters *parameters = [[RNBGParameters alloc] initWithArguments:arguments
                                                                    path:@"Library/Support/parameters.plist"];
  if ([what isEqual:@"parameters"])
    playParameters(parameters);
  else if ([what isEqual:@"request"])
    playRequest(parameters);
  else
    playEvents(parameters, [what componentsSeparatedByString:@" "]);
  return 0;
}
