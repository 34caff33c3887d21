#import "RNBGLifecycle.h"

@implementation RNBGLifecycle

- (instancetype)initWithLog:(RNBGEventLog *)log {
  if (!(self = [super init])) return nil;
  _log = log;
  return self;
}

- (void)launchedBy:(NSString *)starter {
  if (!_launched) [_log write:@"launched by=%@", starter];
  _launched = YES;
}

- (void)enterForegroundAt:(NSDate *)now {
  if (_inFront) return;
  [self launchedBy:@"user"];
  double away = [self restartWatchAt:now];
  [_log write:@"foreground after=%.0f", _wasShown ? away : 0];
  _inFront = _wasShown = YES;
}

- (void)enterBackgroundAt:(NSDate *)now {
  // A scene that iOS connects only to take its picture was never in front.
  if (!_inFront) return;
  [_log write:@"background after=%.0f", [self restartWatchAt:now]];
  _inFront = NO;
}

- (BOOL)isHeadless {
  return !_wasShown;
}

/** Returns the milliseconds since the last change. */
- (double)restartWatchAt:(NSDate *)now {
  NSTimeInterval previous = _changedAt;
  _changedAt = [now timeIntervalSinceReferenceDate];
  return (_changedAt - previous) * 1000;
}

@end
