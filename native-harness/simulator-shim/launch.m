// Launching a pending request through the scheduler's own runner, after which its own expiry call works.
#import "RNBGShim.h"

/// For each identifier, its running task and its token of background time. The scheduler holds a task only weakly.
static NSMutableDictionary *running;
static void (*originalComplete)(id, SEL, BOOL);

static void launch(id self, id identifier) {
  NSDictionary *request = RNBGRequestWithIdentifier(identifier);
  id registration = [[self _registrations] objectForKey:identifier];
  if ([[self _runningTasksMap] objectForKey:identifier]) {
    RNBGLog([NSString stringWithFormat:@"Task with identifier %@ is already running", identifier]);
    return;
  }
  if (!request || !registration) {
    RNBGLog([NSString stringWithFormat:@"No task request with identifier %@ has been scheduled", identifier]);
    return;
  }
  BOOL isRefresh = [[request objectForKey:@"kind"] isEqual:@"refresh"];
  Class type = objc_getClass(isRefresh ? "BGAppRefreshTask" : "BGProcessingTask");
  id task = [[[type alloc] _initWithIdentifier:identifier activity:nil] autorelease];
  @synchronized(running) {
    [running setObject:@[ task, RNBGStayAwake() ] forKey:identifier];
  }
  RNBGRemoveRequest(identifier);
  [self _runTask:task registration:registration];
}

// lldb makes this call on whatever thread it has interrupted, which may hold any lock, and the app's handler must not
// start while lldb still waits for the call to return. So, like the real method, it only queues the work.
static void simulateLaunch(id self, SEL selector, NSString *identifier) {
  RNBGLog([@"Simulating launch for task with identifier " stringByAppendingString:identifier]);
  RNBGRunLater(launch, self, identifier);
}

static void complete(id self, SEL selector, BOOL success) {
  [[self retain] autorelease];
  originalComplete(self, selector, success);
  @synchronized(running) {
    NSArray *held = [running objectForKey:[self identifier]];
    if ([held firstObject] != self) return;
    RNBGAllowSleep([held lastObject]);
    [running removeObjectForKey:[self identifier]];
  }
}

static id noActivity(id self, SEL selector) { return nil; }

void RNBGHookLaunch(Class scheduler, Class task) {
  running = [NSMutableDictionary new];
  // The runner asks each task for its activity, a method that the iOS 27.2 Simulator leaves out.
  if (!class_getInstanceMethod(task, @selector(_activity)))
    class_addMethod(task, @selector(_activity), (IMP)noActivity, "@@:");
  originalComplete = (void *)RNBGReplace(task, @selector(setTaskCompletedWithSuccess:), (IMP)complete);
  RNBGReplace(scheduler, @selector(_simulateLaunchForTaskWithIdentifier:), (IMP)simulateLaunch);
}
