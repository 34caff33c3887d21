#import "../core/RNBGTaskRun.h"
#import "RNBGUploader.h"

/** Joins a run to the uploader and to the block that hands the task back to iOS. */
@interface RNBGSystemTask : NSObject <RNBGTaskHost>

- (instancetype)initWithRun:(RNBGTaskRun *)run
                   uploader:(RNBGUploader *)uploader
                   complete:(void (^)(BOOL success))complete;

@end
