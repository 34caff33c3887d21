// Submitting, cancelling and listing requests, with the checks that a phone makes.
#import "RNBGShim.h"

enum { TooManyPending = 2, NotPermitted = 3 };

static BOOL (*originalSubmit)(id, SEL, id, NSError **);
static void (*originalSubmitLater)(id, SEL, id, void *);

/// Nil for what stays with the real scheduler: another kind of request, or one without a launch handler, for which
/// it has its own error and its own exception.
static NSString *kindOf(id scheduler, id request) {
  if (![[scheduler _registrations] objectForKey:[request identifier]]) return nil;
  if ([request isKindOfClass:objc_getClass("BGAppRefreshTaskRequest")]) return @"refresh";
  return [request isKindOfClass:objc_getClass("BGProcessingTaskRequest")] ? @"processing" : nil;
}

static NSError *refusal(id request, int code) {
  RNBGLog([NSString stringWithFormat:@"Error submitting task request: <%@: %@>, error: "
                                     @"Error Domain=BGTaskSchedulerErrorDomain Code=%d",
                                     [request class], [request identifier], code]);
  return [NSError errorWithDomain:@"BGTaskSchedulerErrorDomain" code:code userInfo:nil];
}

static NSError *record(id request, NSString *kind) {
  BOOL isRefresh = [kind isEqual:@"refresh"];
  if (![RNBGBackgroundModes() containsObject:isRefresh ? @"fetch" : @"processing"])
    return refusal(request, NotPermitted);
  int others = 0;
  for (NSDictionary *other in RNBGRequests())
    others += [[other objectForKey:@"kind"] isEqual:kind] &&
              ![[other objectForKey:@"identifier"] isEqual:[request identifier]];
  if (others >= (isRefresh ? 1 : 10)) return refusal(request, TooManyPending);

  NSMutableDictionary *entry = [NSMutableDictionary dictionaryWithDictionary:@{
    @"identifier" : [request identifier],
    @"kind" : kind,
    @"requiresNetwork" : @(!isRefresh && [request requiresNetworkConnectivity]),
    @"requiresPower" : @(!isRefresh && [request requiresExternalPower]),
  }];
  NSDate *earliest = [request earliestBeginDate];
  if (earliest) [entry setObject:@((long long)([earliest timeIntervalSince1970] * 1000)) forKey:@"dueAt"];
  RNBGAddRequest(entry);
  return nil;
}

static id requestFrom(NSDictionary *entry) {
  BOOL isRefresh = [[entry objectForKey:@"kind"] isEqual:@"refresh"];
  Class type = objc_getClass(isRefresh ? "BGAppRefreshTaskRequest" : "BGProcessingTaskRequest");
  id request = [[[type alloc] initWithIdentifier:[entry objectForKey:@"identifier"]] autorelease];
  NSNumber *dueAt = [entry objectForKey:@"dueAt"];
  if (dueAt) [request setEarliestBeginDate:[NSDate dateWithTimeIntervalSince1970:[dueAt doubleValue] / 1000]];
  if (isRefresh) return request;
  [request setRequiresNetworkConnectivity:[[entry objectForKey:@"requiresNetwork"] boolValue]];
  [request setRequiresExternalPower:[[entry objectForKey:@"requiresPower"] boolValue]];
  return request;
}

static BOOL submit(id self, SEL selector, id request, NSError **error) {
  NSString *kind = kindOf(self, request);
  if (!kind) return originalSubmit(self, selector, request, error);
  NSError *failure = record(request, kind);
  if (failure && error) *error = failure;
  return !failure;
}

static void submitLater(id self, SEL selector, id request, void *completionHandler) {
  NSString *kind = kindOf(self, request);
  if (kind) RNBGCallLater(completionHandler, record(request, kind));
  else originalSubmitLater(self, selector, request, completionHandler);
}

static void cancel(id self, SEL selector, NSString *identifier) {
  if (identifier) RNBGRemoveRequest(identifier);
}

static void cancelAll(id self, SEL selector) { RNBGRemoveRequest(nil); }

static void getPending(id self, SEL selector, void *completionHandler) {
  NSMutableArray *pending = [NSMutableArray array];
  for (NSDictionary *entry in RNBGRequests()) [pending addObject:requestFrom(entry)];
  RNBGCallLater(completionHandler, pending);
}

void RNBGHookRequests(Class scheduler) {
  originalSubmit = (void *)RNBGReplace(scheduler, @selector(submitTaskRequest:error:), (IMP)submit);
  // From iOS 27 on.
  originalSubmitLater =
      (void *)RNBGReplace(scheduler, @selector(submitTaskRequest:completionHandler:), (IMP)submitLater);
  RNBGReplace(scheduler, @selector(cancelTaskRequestWithIdentifier:), (IMP)cancel);
  RNBGReplace(scheduler, @selector(cancelAllTaskRequests), (IMP)cancelAll);
  RNBGReplace(scheduler, @selector(getPendingTaskRequestsWithCompletionHandler:), (IMP)getPending);
}
