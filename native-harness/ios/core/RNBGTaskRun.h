#import "RNBGEventLog.h"

/** What a run needs from the system, whichever API started it. */
@protocol RNBGTaskHost <NSObject>
/** Calls the run's `finish` when the upload has ended. */
- (void)startUpload;
- (void)cancelUpload;
- (void)completeWithSuccess:(BOOL)success;
@end

/** One run of the task: does what the parameter `behavior` says. It holds its host until it lets go. */
@interface RNBGTaskRun : NSObject {
  NSString *_taskId;
  NSString *_behavior;
  RNBGEventLog *_log;
  id<RNBGTaskHost> _host;
  BOOL _expired;
}

- (instancetype)initWithTaskId:(NSString *)taskId behavior:(NSString *)behavior log:(RNBGEventLog *)log;
- (void)startOn:(id<RNBGTaskHost>)host headless:(BOOL)headless;
- (void)expire;
- (void)finish;

@end
