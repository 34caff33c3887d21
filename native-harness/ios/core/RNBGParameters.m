#import "RNBGParameters.h"

// Not NSUserDefaults' argument domain: it reads each value as a property list, and so changes or drops some.
static NSDictionary *parametersAmong(NSArray *arguments) {
  NSArray *names = @[
    @"behavior", @"task", @"delay", @"requiresCharging", @"requiresNetwork", @"uploadOnLaunch", @"uploadWith",
    @"uploadAs", @"file", @"receiverUrl"
  ];
  NSMutableDictionary *values = [NSMutableDictionary dictionary];
  for (NSUInteger index = 0; index + 1 < [arguments count]; index++) {
    NSString *argument = [arguments objectAtIndex:index];
    if (![argument hasPrefix:@"-"]) continue;
    NSString *name = [argument substringFromIndex:1];
    if ([names containsObject:name]) [values setObject:[arguments objectAtIndex:++index] forKey:name];
  }
  return values;
}

@implementation RNBGParameters

- (instancetype)initWithArguments:(NSArray *)arguments path:(NSString *)path {
  if (!(self = [super init])) return nil;
  _values = parametersAmong(arguments);
  _cameWithLaunch = [_values count] > 0;
  if (_cameWithLaunch) {
    [[NSFileManager defaultManager] createDirectoryAtPath:[path stringByDeletingLastPathComponent]
                              withIntermediateDirectories:YES
                                               attributes:nil
                                                    error:NULL];
    [_values writeToFile:path atomically:YES];
  } else {
    _values = [NSDictionary dictionaryWithContentsOfFile:path];
  }
  return self;
}

- (NSString *)text:(NSString *)name fallback:(NSString *)fallback {
  return [_values objectForKey:name] ?: fallback;
}

- (BOOL)flag:(NSString *)name {
  return [[self text:name fallback:@"false"] boolValue];
}

- (NSString *)behavior {
  return [self text:@"behavior" fallback:@"finish"];
}

- (BOOL)oneShot {
  return [[self text:@"task" fallback:@"periodic"] isEqualToString:@"oneShot"];
}

- (NSTimeInterval)delay {
  return [[self text:@"delay" fallback:@"60000"] doubleValue] / 1000;
}

- (BOOL)requiresCharging {
  return [self flag:@"requiresCharging"];
}

- (BOOL)requiresNetwork {
  return [self flag:@"requiresNetwork"];
}

- (BOOL)uploadOnLaunch {
  return _cameWithLaunch && [self flag:@"uploadOnLaunch"];
}

- (BOOL)uploadInProcess {
  return [[self text:@"uploadWith" fallback:@"background"] isEqualToString:@"process"];
}

- (BOOL)multipart {
  return [[self text:@"uploadAs" fallback:@"raw"] isEqualToString:@"multipart"];
}

- (NSString *)file {
  return [self text:@"file" fallback:@"video.mp4"];
}

- (NSString *)receiverUrl {
  return [self text:@"receiverUrl" fallback:@"http://localhost:8383"];
}

@end
