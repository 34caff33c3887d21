#import "RNBGScreen.h"

#import "RNBGAppDelegate.h"

@implementation RNBGScreen {
  UIButton *_button;
  UITextView *_events;
}

- (void)viewDidLoad {
  [super viewDidLoad];
  self.view.backgroundColor = UIColor.systemBackgroundColor;

  _button = [UIButton buttonWithType:UIButtonTypeSystem];
  _button.accessibilityIdentifier = @"Upload";
  [_button setTitle:@"Upload" forState:UIControlStateNormal];
  [_button addTarget:[RNBGAppDelegate shared]
                action:@selector(upload)
      forControlEvents:UIControlEventTouchUpInside];
  [self.view addSubview:_button];

  _events = [[UITextView alloc] init];
  _events.editable = NO;
  _events.font = [UIFont fontWithName:@"Menlo" size:12];
  [self.view addSubview:_events];

  [NSNotificationCenter.defaultCenter addObserver:self
                                         selector:@selector(showEvents)
                                             name:RNBGEventLogDidGrow
                                           object:nil];
  [self showEvents];
}

- (void)viewDidLayoutSubviews {
  [super viewDidLayoutSubviews];
  const CGFloat buttonHeight = 56;
  CGRect area = self.view.safeAreaLayoutGuide.layoutFrame;
  _button.frame = (CGRect){area.origin, {area.size.width, buttonHeight}};
  area.origin.y += buttonHeight;
  area.size.height -= buttonHeight;
  _events.frame = area;
}

/** The newest goes on top, so that it is visible without scrolling. */
- (void)showEvents {
  NSArray *newestFirst = [[RNBGAppDelegate shared].log lines].reverseObjectEnumerator.allObjects;
  _events.text = [newestFirst componentsJoinedByString:@"\n"];
}

@end
