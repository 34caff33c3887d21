#import "RNBGEventLog.h"

/** Logs who started the process, and how long it stays in front and behind. */
@interface RNBGLifecycle : NSObject {
  RNBGEventLog *_log;
  BOOL _launched;
  BOOL _wasShown;
  BOOL _inFront;
  NSTimeInterval _changedAt;
}

- (instancetype)initWithLog:(RNBGEventLog *)log;
/** With scenes, every launch begins in the background, so the first thing that iOS asks for tells who it was. */
- (void)launchedBy:(NSString *)starter;
- (void)enterForegroundAt:(NSDate *)now;
- (void)enterBackgroundAt:(NSDate *)now;
- (BOOL)isHeadless;

@end
