#import "RNBGAppDelegate.h"

#import <os/log.h>

#import "RNBGTasks.h"

// Not NSLog, whose arguments reach the system log as <private> from the iOS 26 SDK on (iOS 26 release notes, "NSLog").
static void writeToSystemLog(NSString *line) { os_log(OS_LOG_DEFAULT, "%{public}s", line.UTF8String); }

@implementation RNBGAppDelegate {
  RNBGParameters *_parameters;
  RNBGLifecycle *_lifecycle;
  RNBGUploader *_uploader;
  RNBGTasks *_tasks;
}

+ (RNBGAppDelegate *)shared {
  return (RNBGAppDelegate *)UIApplication.sharedApplication.delegate;
}

- (BOOL)application:(UIApplication *)application didFinishLaunchingWithOptions:(NSDictionary *)options {
  NSString *stored =
      [NSHomeDirectory() stringByAppendingPathComponent:@"Library/Application Support/parameters.plist"];
  _parameters = [[RNBGParameters alloc] initWithArguments:NSProcessInfo.processInfo.arguments path:stored];
  _log = [[RNBGEventLog alloc] initWithSink:writeToSystemLog];
  _lifecycle = [[RNBGLifecycle alloc] initWithLog:_log];
  _uploader = [[RNBGUploader alloc] initWithParameters:_parameters log:_log];
  _tasks = [[RNBGTasks alloc] initWithParameters:_parameters
                                             log:_log
                                       lifecycle:_lifecycle
                                        uploader:_uploader];
  [_tasks registerHandlers];
  return YES;
}

- (void)enterForeground {
  BOOL firstTime = [_lifecycle isHeadless];
  [_lifecycle enterForegroundAt:[NSDate date]];
  if (!firstTime) return;
  [_tasks schedule];
  [_uploader rejoinBackgroundSession];
  if ([_parameters uploadOnLaunch]) [self upload];
}

- (void)enterBackground {
  [_lifecycle enterBackgroundAt:[NSDate date]];
}

- (void)upload {
  if ([_parameters uploadInProcess]) {
    [_uploader uploadInProcessThen:^{
    }];
  } else {
    [_uploader uploadInBackground];
  }
}

- (void)application:(UIApplication *)application
    handleEventsForBackgroundURLSession:(NSString *)identifier
                      completionHandler:(void (^)(void))completionHandler {
  [_lifecycle launchedBy:@"system"];
  [_uploader deliverBackgroundEventsThen:completionHandler];
}

// Deprecated, but the only way in which a Simulator wakes an app by itself.
#pragma clang diagnostic push
#pragma clang diagnostic ignored "-Wdeprecated-implementations"
- (void)application:(UIApplication *)application
    performFetchWithCompletionHandler:(void (^)(UIBackgroundFetchResult))completionHandler {
  [_tasks runLegacyFetchThen:completionHandler];
}
#pragma clang diagnostic pop

@end
