#import <Foundation/Foundation.h>

/** The launch parameters, stored so that a start by the system has them too. */
@interface RNBGParameters : NSObject {
  NSDictionary *_values;
  BOOL _cameWithLaunch;
}

/** Stores the `-name value` pairs among the arguments at `path`. If there are none, reads what is stored there. */
- (instancetype)initWithArguments:(NSArray *)arguments path:(NSString *)path;

- (NSString *)behavior;
- (BOOL)oneShot;
/** In seconds. */
- (NSTimeInterval)delay;
- (BOOL)requiresCharging;
- (BOOL)requiresNetwork;
/** True only in the process that was given the parameter. */
- (BOOL)uploadOnLaunch;
- (BOOL)uploadInProcess;
- (BOOL)multipart;
- (NSString *)file;
- (NSString *)receiverUrl;

@end
