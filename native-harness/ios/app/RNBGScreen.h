#import <UIKit/UIKit.h>

/** The button `Upload` above the events of this process. */
@interface RNBGScreen : UIViewController
@end
