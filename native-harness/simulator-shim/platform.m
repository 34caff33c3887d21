#import "RNBGShim.h"
#import <UIKit/UIKit.h>
#import <os/log.h>
#include <sys/sysctl.h>
#include <unistd.h>

// Not NSLog, whose arguments can reach the system log as <private>.
void RNBGLog(NSString *line) { os_log(OS_LOG_DEFAULT, "%{public}s", line.UTF8String); }

NSArray *RNBGBackgroundModes(void) { return [NSBundle.mainBundle objectForInfoDictionaryKey:@"UIBackgroundModes"]; }

NSString *RNBGStorePath(void) {
  return [NSHomeDirectory() stringByAppendingPathComponent:@"Library/Caches/rnbg-requests.json"];
}

void RNBGCallLater(void *block, id argument) {
  void (^handler)(id) = (void (^)(id))block;
  if (!handler) return;
  dispatch_async(dispatch_get_global_queue(QOS_CLASS_DEFAULT, 0), ^{
    handler(argument);
  });
}

void RNBGRunLater(void (*function)(id, id), id first, id second) {
  dispatch_async(dispatch_get_global_queue(QOS_CLASS_DEFAULT, 0), ^{
    @autoreleasepool {
      function(first, second);
    }
  });
}

// The token is a list that holds the grant until it is ended, by the task's completion or by running out.
id RNBGStayAwake(void) {
  NSMutableArray *token = [NSMutableArray array];
  UIBackgroundTaskIdentifier grant = [UIApplication.sharedApplication beginBackgroundTaskWithName:@"rnbg"
                                                                                expirationHandler:^{
                                                                                  RNBGAllowSleep(token);
                                                                                }];
  @synchronized(token) {
    [token addObject:@(grant)];
  }
  return token;
}

void RNBGAllowSleep(id token) {
  @synchronized(token) {
    for (NSNumber *grant in token) [UIApplication.sharedApplication endBackgroundTask:grant.unsignedIntegerValue];
    [token removeAllObjects];
  }
}

// https://developer.apple.com/library/archive/qa/qa1361/_index.html
static BOOL isDebugged(void) {
  struct kinfo_proc info = {0};
  size_t size = sizeof info;
  int name[] = {CTL_KERN, KERN_PROC, KERN_PROC_PID, getpid()};
  return sysctl(name, 4, &info, &size, NULL, 0) == 0 && (info.kp_proc.p_flag & P_TRACED) != 0;
}

// On a phone a debugger keeps the app from being suspended. Nothing promises that of a Simulator.
static void holdWhileDebugged(id token) {
  dispatch_after(dispatch_time(DISPATCH_TIME_NOW, 100 * NSEC_PER_MSEC), dispatch_get_main_queue(), ^{
    if (isDebugged()) holdWhileDebugged(token);
    else RNBGAllowSleep(token);
  });
}

__attribute__((constructor)) static void load(void) {
  @autoreleasepool {
    RNBGInstall();
    [NSNotificationCenter.defaultCenter addObserverForName:UIApplicationDidEnterBackgroundNotification
                                                    object:nil
                                                     queue:nil
                                                usingBlock:^(NSNotification *notification) {
                                                  if (isDebugged()) holdWhileDebugged(RNBGStayAwake());
                                                }];
  }
}
