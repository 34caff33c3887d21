#import "RNBGTasks.h"

#import <BackgroundTasks/BackgroundTasks.h>

#import "RNBGSystemTask.h"

static NSString *const PeriodicTask = @"react-native-background-fetch";
static NSString *const RefreshIdentifier = @"com.transistorsoft.fetch";
static NSString *const OneShotTask = @"com.transistorsoft.customtask";
static const NSTimeInterval Period = 15 * 60;

static void setLegacyFetchInterval(NSTimeInterval interval) {
#pragma clang diagnostic push
#pragma clang diagnostic ignored "-Wdeprecated-declarations"
  [UIApplication.sharedApplication setMinimumBackgroundFetchInterval:interval];
#pragma clang diagnostic pop
}

@implementation RNBGTasks {
  RNBGParameters *_parameters;
  RNBGEventLog *_log;
  RNBGLifecycle *_lifecycle;
  RNBGUploader *_uploader;
}

- (instancetype)initWithParameters:(RNBGParameters *)parameters
                               log:(RNBGEventLog *)log
                         lifecycle:(RNBGLifecycle *)lifecycle
                          uploader:(RNBGUploader *)uploader {
  if (!(self = [super init])) return nil;
  _parameters = parameters;
  _log = log;
  _lifecycle = lifecycle;
  _uploader = uploader;
  return self;
}

- (void)registerHandlers {
  for (NSString *identifier in @[ RefreshIdentifier, OneShotTask ]) {
    [BGTaskScheduler.sharedScheduler registerForTaskWithIdentifier:identifier
                                                        usingQueue:dispatch_get_main_queue()
                                                     launchHandler:^(BGTask *task) {
                                                       [self runTask:task];
                                                     }];
  }
}

- (void)schedule {
  [BGTaskScheduler.sharedScheduler cancelAllTaskRequests];
  if ([[_parameters behavior] isEqualToString:@"none"]) return;
  BOOL oneShot = [_parameters oneShot];
  NSString *taskId = oneShot ? OneShotTask : PeriodicTask;
  NSError *error = oneShot ? [self submitProcessing] : [self submitRefresh];
  // A Simulator refuses every request, but does deliver legacy fetches.
  if (!oneShot && error.code == BGTaskSchedulerErrorCodeUnavailable) {
    setLegacyFetchInterval(Period);
    if (UIApplication.sharedApplication.backgroundRefreshStatus == UIBackgroundRefreshStatusAvailable) error = nil;
  }
  if (error) {
    [_log write:@"schedule-failed id=%@ error=%@ %ld", taskId, error.domain, (long)error.code];
  } else {
    [_log write:@"scheduled id=%@", taskId];
  }
}

- (NSError *)submitRefresh {
  return [self submit:[[BGAppRefreshTaskRequest alloc] initWithIdentifier:RefreshIdentifier] dueIn:Period];
}

- (NSError *)submitProcessing {
  BGProcessingTaskRequest *request = [[BGProcessingTaskRequest alloc] initWithIdentifier:OneShotTask];
  request.requiresExternalPower = [_parameters requiresCharging];
  request.requiresNetworkConnectivity = [_parameters requiresNetwork];
  return [self submit:request dueIn:[_parameters delay]];
}

- (NSError *)submit:(BGTaskRequest *)request dueIn:(NSTimeInterval)delay {
  request.earliestBeginDate = [NSDate dateWithTimeIntervalSinceNow:delay];
  NSError *error = nil;
  return [BGTaskScheduler.sharedScheduler submitTaskRequest:request error:&error] ? nil : error;
}

- (void)runTask:(BGTask *)task {
  BOOL periodic = [task.identifier isEqualToString:RefreshIdentifier];
  // A request is good for one run. The next is submitted first, so that a crash does not end the series.
  if (periodic) [self submitRefresh];
  RNBGTaskRun *run = [self newRunOf:periodic ? PeriodicTask : OneShotTask];
  task.expirationHandler = ^{
    dispatch_async(dispatch_get_main_queue(), ^{
      [run expire];
    });
  };
  [self start:run complete:^(BOOL success) {
    [task setTaskCompletedWithSuccess:success];
  }];
}

- (void)runLegacyFetchThen:(void (^)(UIBackgroundFetchResult))completionHandler {
  if ([_parameters oneShot] || [[_parameters behavior] isEqualToString:@"none"]) {
    [_lifecycle launchedBy:@"system"];
    completionHandler(UIBackgroundFetchResultNoData);
    return;
  }
  RNBGTaskRun *run = [self newRunOf:PeriodicTask];
  UIApplication *application = UIApplication.sharedApplication;
  // The legacy API gives no warning before its deadline. A background task's expiration handler does.
  UIBackgroundTaskIdentifier warning = [application beginBackgroundTaskWithName:PeriodicTask expirationHandler:^{
    [run expire];
  }];
  [self start:run complete:^(BOOL success) {
    completionHandler(success ? UIBackgroundFetchResultNewData : UIBackgroundFetchResultFailed);
    [application endBackgroundTask:warning];
  }];
}

- (RNBGTaskRun *)newRunOf:(NSString *)taskId {
  return [[RNBGTaskRun alloc] initWithTaskId:taskId behavior:[_parameters behavior] log:_log];
}

- (void)start:(RNBGTaskRun *)run complete:(void (^)(BOOL))complete {
  [_lifecycle launchedBy:@"system"];
  [run startOn:[[RNBGSystemTask alloc] initWithRun:run uploader:_uploader complete:complete]
      headless:[_lifecycle isHeadless]];
}

@end
