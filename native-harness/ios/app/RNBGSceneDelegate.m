#import "RNBGAppDelegate.h"
#import "RNBGScreen.h"

/** Info.plist names this class. */
@interface RNBGSceneDelegate : UIResponder <UIWindowSceneDelegate>
@property(nonatomic, strong) UIWindow *window;
@end

@implementation RNBGSceneDelegate {
  /** The links that started the app. They are logged after the launch. */
  NSSet<UIOpenURLContext *> *_launchLinks;
}

- (void)scene:(UIScene *)scene
    willConnectToSession:(UISceneSession *)session
                 options:(UISceneConnectionOptions *)options {
  _launchLinks = options.URLContexts;
  self.window = [[UIWindow alloc] initWithWindowScene:(UIWindowScene *)scene];
  self.window.rootViewController = [[RNBGScreen alloc] init];
  [self.window makeKeyAndVisible];
}

- (void)sceneWillEnterForeground:(UIScene *)scene {
  [[RNBGAppDelegate shared] enterForeground];
  [self scene:scene openURLContexts:_launchLinks];
  _launchLinks = nil;
}

- (void)sceneDidEnterBackground:(UIScene *)scene {
  [[RNBGAppDelegate shared] enterBackground];
}

- (void)scene:(UIScene *)scene openURLContexts:(NSSet<UIOpenURLContext *> *)links {
  for (UIOpenURLContext *link in links)
    [[RNBGAppDelegate shared].log write:@"link url=%@", link.URL.absoluteString];
}

@end
