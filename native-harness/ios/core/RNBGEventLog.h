#import <Foundation/Foundation.h>

typedef void (*RNBGLineSink)(NSString *line);

/** Posted by the log after each line. */
extern NSString *const RNBGEventLogDidGrow;

/** Writes the numbered lines that scenarios assert on. Main thread only. */
@interface RNBGEventLog : NSObject {
  NSMutableArray *_lines;
  RNBGLineSink _sink;
}

- (instancetype)initWithSink:(RNBGLineSink)sink;
- (void)write:(NSString *)format, ... NS_FORMAT_FUNCTION(1, 2);
- (NSArray *)lines;

@end
