#import "RNBGEventLog.h"

NSString *const RNBGEventLogDidGrow = @"RNBGEventLogDidGrow";

@implementation RNBGEventLog

- (instancetype)initWithSink:(RNBGLineSink)sink {
  if (!(self = [super init])) return nil;
  _lines = [NSMutableArray array];
  _sink = sink;
  return self;
}

- (void)write:(NSString *)format, ... {
  va_list values;
  va_start(values, format);
  NSString *event = [[NSString alloc] initWithFormat:format arguments:values];
  va_end(values);
  NSString *line = [NSString stringWithFormat:@"[rnbg %lu] %@", (unsigned long)[_lines count] + 1,
                                              [event stringByReplacingOccurrencesOfString:@"\n" withString:@" "]];
  [_lines addObject:line];
  _sink(line);
  [[NSNotificationCenter defaultCenter] postNotificationName:RNBGEventLogDidGrow object:self];
}

- (NSArray *)lines {
  return _lines;
}

@end
