#import <UIKit/UIKit.h>

#import "../core/RNBGLifecycle.h"

/** Holds what lasts as long as the process. */
@interface RNBGAppDelegate : UIResponder <UIApplicationDelegate>

@property(nonatomic, readonly) RNBGEventLog *log;

+ (RNBGAppDelegate *)shared;
- (void)enterForeground;
- (void)enterBackground;
/** What the button `Upload` does. */
- (void)upload;

@end
