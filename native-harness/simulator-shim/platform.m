#import "RNBGShim.h"
#import <UIKit/UIKit.h>
#import <os/log.h>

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

__attribute__((constructor)) static void load(void) {
  @autoreleasepool {
    RNBGInstall();
  }
}
