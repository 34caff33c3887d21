// As much of UIKit as the harness uses.
#import <Foundation/Foundation.h>

typedef double CGFloat;
typedef struct {
  struct {
    CGFloat x, y;
  } origin;
  struct {
    CGFloat width, height;
  } size;
} CGRect;
typedef NSUInteger UIBackgroundTaskIdentifier;
typedef enum {
  UIBackgroundFetchResultNewData,
  UIBackgroundFetchResultNoData,
  UIBackgroundFetchResultFailed
} UIBackgroundFetchResult;
typedef enum { UIBackgroundRefreshStatusAvailable = 2 } UIBackgroundRefreshStatus;
typedef enum { UIButtonTypeSystem = 1 } UIButtonType;
typedef enum { UIControlStateNormal } UIControlState;
typedef enum { UIControlEventTouchUpInside = 1 << 6 } UIControlEvents;

int UIApplicationMain(int argc, char *argv[], NSString *principalClass, NSString *delegateClass);

@class UIApplication, UISceneSession;

@interface UIResponder : NSObject
@end

@protocol UIApplicationDelegate <NSObject>
- (BOOL)application:(UIApplication *)application didFinishLaunchingWithOptions:(NSDictionary *)options;
- (void)application:(UIApplication *)application
    performFetchWithCompletionHandler:(void (^)(UIBackgroundFetchResult))completionHandler;
- (void)application:(UIApplication *)application
    handleEventsForBackgroundURLSession:(NSString *)identifier
                      completionHandler:(void (^)(void))completionHandler;
@end

@interface UIApplication : UIResponder
@property(class, readonly) UIApplication *sharedApplication;
@property(assign) id<UIApplicationDelegate> delegate;
@property(readonly) UIBackgroundRefreshStatus backgroundRefreshStatus;
- (void)setMinimumBackgroundFetchInterval:(NSTimeInterval)interval __attribute__((deprecated));
- (UIBackgroundTaskIdentifier)beginBackgroundTaskWithName:(NSString *)name
                                        expirationHandler:(void (^)(void))handler;
- (void)endBackgroundTask:(UIBackgroundTaskIdentifier)identifier;
@end

@interface UIScene : UIResponder
@end

@interface UIWindowScene : UIScene
@end

@interface UIOpenURLContext : NSObject
@property(readonly) NSURL *URL;
@end

@interface UISceneConnectionOptions : NSObject
@property(readonly) NSSet<UIOpenURLContext *> *URLContexts;
@end

@protocol UIWindowSceneDelegate <NSObject>
- (void)scene:(UIScene *)scene
    willConnectToSession:(UISceneSession *)session
                 options:(UISceneConnectionOptions *)options;
- (void)scene:(UIScene *)scene openURLContexts:(NSSet<UIOpenURLContext *> *)contexts;
- (void)sceneWillEnterForeground:(UIScene *)scene;
- (void)sceneDidEnterBackground:(UIScene *)scene;
@end

@interface UIColor : NSObject
@property(class, readonly) UIColor *systemBackgroundColor;
@end

@interface UIFont : NSObject
+ (UIFont *)fontWithName:(NSString *)name size:(CGFloat)size;
@end

@interface UILayoutGuide : NSObject
@property(readonly) CGRect layoutFrame;
@end

@interface UIView : UIResponder
@property CGRect frame;
@property(copy) UIColor *backgroundColor;
@property(copy) NSString *accessibilityIdentifier;
@property(readonly) UILayoutGuide *safeAreaLayoutGuide;
- (void)addSubview:(UIView *)view;
@end

@interface UIButton : UIView
+ (instancetype)buttonWithType:(UIButtonType)type;
- (void)setTitle:(NSString *)title forState:(UIControlState)state;
- (void)addTarget:(id)target action:(SEL)action forControlEvents:(UIControlEvents)events;
@end

@interface UITextView : UIView
@property(getter=isEditable) BOOL editable;
@property(strong) UIFont *font;
@property(copy) NSString *text;
@end

@interface UIViewController : UIResponder
@property(strong) UIView *view;
- (void)viewDidLoad;
- (void)viewDidLayoutSubviews;
@end

@interface UIWindow : UIView
@property(strong) UIViewController *rootViewController;
- (instancetype)initWithWindowScene:(UIWindowScene *)scene;
- (void)makeKeyAndVisible;
@end
