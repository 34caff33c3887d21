// The library that rnbg injects into an app on the Simulator, where BGTaskScheduler refuses every request.
// Only platform.m needs Apple's SDK. The rest uses neither ARC nor block syntax, so GNUstep can run it in tests.
#import <Foundation/Foundation.h>
#import <objc/runtime.h>

// platform.m

void RNBGLog(NSString *line);
/// The app's Info.plist entry UIBackgroundModes.
NSArray *RNBGBackgroundModes(void);
NSString *RNBGStorePath(void);
/// Calls a block of the app that takes one object, later and on another thread, as the real scheduler does.
void RNBGCallLater(void *block, id argument);
/// The same for a function of the library.
void RNBGRunLater(void (*function)(id, id), id first, id second);
/// Asks for background time. Returns the token to give back.
id RNBGStayAwake(void);
void RNBGAllowSleep(id token);

// store.m

/// The pending requests, as dictionaries. They outlive the process, as they do on a phone.
void RNBGLoadRequests(void);
NSArray *RNBGRequests(void);
NSDictionary *RNBGRequestWithIdentifier(NSString *identifier);
void RNBGAddRequest(NSDictionary *request);
/// Removes all of them for nil.
void RNBGRemoveRequest(NSString *identifier);

// requests.m and launch.m

void RNBGHookRequests(Class scheduler);
void RNBGHookLaunch(Class scheduler, Class task);

// install.m

void RNBGInstall(void);
/// Replaces an instance method, and returns the old one. A class without it stays as it is.
IMP RNBGReplace(Class owner, SEL selector, IMP replacement);

/// What the library uses of BackgroundTasks, whose classes it knows only by name.
@interface NSObject (RNBGBackgroundTasks)
- (NSString *)identifier;
- (id)initWithIdentifier:(NSString *)identifier;
- (NSDate *)earliestBeginDate;
- (void)setEarliestBeginDate:(NSDate *)date;
- (BOOL)requiresNetworkConnectivity;
- (void)setRequiresNetworkConnectivity:(BOOL)required;
- (BOOL)requiresExternalPower;
- (void)setRequiresExternalPower:(BOOL)required;
// Private, and checked by RNBGInstall.
- (NSDictionary *)_registrations;
- (NSMapTable *)_runningTasksMap;
- (void)_runTask:(id)task registration:(id)registration;
- (id)_initWithIdentifier:(NSString *)identifier activity:(id)activity;
@end
