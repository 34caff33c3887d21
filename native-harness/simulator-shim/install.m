#import "RNBGShim.h"

static const char *const required[][2] = {
    {"BGTaskScheduler", "_registrations"},
    {"BGTaskScheduler", "_runningTasksMap"},
    {"BGTaskScheduler", "_runTask:registration:"},
    {"BGTaskScheduler", "_simulateLaunchForTaskWithIdentifier:"},
    {"BGTaskScheduler", "_simulateExpirationForTaskWithIdentifier:"},
    {"BGAppRefreshTask", "_initWithIdentifier:activity:"},
    {"BGProcessingTask", "_initWithIdentifier:activity:"},
};

IMP RNBGReplace(Class owner, SEL selector, IMP replacement) {
  Method method = class_getInstanceMethod(owner, selector);
  return method ? method_setImplementation(method, replacement) : NULL;
}

void RNBGInstall(void) {
  // Private methods come and go. Without one of them nothing is hooked, and the app runs as it always does here.
  for (size_t index = 0; index < sizeof required / sizeof *required; index++) {
    const char *owner = required[index][0], *selector = required[index][1];
    if (class_getInstanceMethod(objc_getClass(owner), sel_registerName(selector))) continue;
    RNBGLog([NSString stringWithFormat:@"[rnbg-shim] missing -[%s %s]", owner, selector]);
    return;
  }
  RNBGLoadRequests();
  RNBGHookRequests(objc_getClass("BGTaskScheduler"));
  RNBGHookLaunch(objc_getClass("BGTaskScheduler"), objc_getClass("BGTask"));
  RNBGLog(@"[rnbg-shim] ready");
}
