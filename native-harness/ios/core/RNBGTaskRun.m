#import "RNBGTaskRun.h"

@implementation RNBGTaskRun

- (instancetype)initWithTaskId:(NSString *)taskId behavior:(NSString *)behavior log:(RNBGEventLog *)log {
  if (!(self = [super init])) return nil;
  _taskId = taskId;
  _behavior = behavior;
  _log = log;
  return self;
}

- (BOOL)does:(NSString *)behavior {
  return [_behavior isEqualToString:behavior];
}

- (void)startOn:(id<RNBGTaskHost>)host headless:(BOOL)headless {
  _host = host;
  [_log write:@"task-started id=%@ headless=%@", _taskId, headless ? @"true" : @"false"];
  if ([self does:@"crash"]) {
    [NSException raise:@"RNBGHarnessCrash" format:@"The harness task crashed, as its parameters ask"];
  } else if ([self does:@"upload"]) {
    [_host startUpload];
  } else if (![self does:@"hang"] && ![self does:@"ignore"]) {
    [self finish];
  }
}

- (void)expire {
  if (!_host || _expired) return;
  _expired = YES;
  [_log write:@"task-timeout id=%@", _taskId];
  if ([self does:@"upload"]) [_host cancelUpload];
  if (![self does:@"ignore"]) [self finish];
}

- (void)finish {
  id<RNBGTaskHost> host = _host;
  if (!host) return;
  _host = nil;
  [_log write:@"task-finished id=%@", _taskId];
  [host completeWithSuccess:!_expired];
}

@end
