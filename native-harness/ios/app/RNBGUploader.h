#import "../core/RNBGEventLog.h"
#import "../core/RNBGParameters.h"

/** Sends the file that the parameters name, and logs how that ends. Main thread only. */
@interface RNBGUploader : NSObject

- (instancetype)initWithParameters:(RNBGParameters *)parameters log:(RNBGEventLog *)log;

/** A plain request, which stops when the app is suspended. Returns nil if it could not start. */
- (NSURLSessionTask *)uploadInProcessThen:(void (^)(void))onEnd;
/** Hands the file to the system, which goes on sending when the app is suspended or gone. */
- (void)uploadInBackground;
/** Picks up the transfers of an earlier process. */
- (void)rejoinBackgroundSession;
- (void)deliverBackgroundEventsThen:(void (^)(void))onDelivered;

@end
