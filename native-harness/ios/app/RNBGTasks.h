#import <UIKit/UIKit.h>

#import "../core/RNBGLifecycle.h"
#import "RNBGUploader.h"

/** Schedules and runs the task under the identifiers that react-native-background-fetch gives it. */
@interface RNBGTasks : NSObject

- (instancetype)initWithParameters:(RNBGParameters *)parameters
                               log:(RNBGEventLog *)log
                         lifecycle:(RNBGLifecycle *)lifecycle
                          uploader:(RNBGUploader *)uploader;

/** iOS wants this done before the launch has finished. */
- (void)registerHandlers;
/** Leaves the request that the parameters ask for, and no other. */
- (void)schedule;
- (void)runLegacyFetchThen:(void (^)(UIBackgroundFetchResult))completionHandler;

@end
