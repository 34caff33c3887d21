#import "RNBGShim.h"
#include <unistd.h>

static NSMutableDictionary *requests;

static void logPending(NSDictionary *request) {
  NSData *json = [NSJSONSerialization dataWithJSONObject:request options:0 error:NULL];
  NSString *text = [[[NSString alloc] initWithData:json encoding:NSUTF8StringEncoding] autorelease];
  RNBGLog([@"[rnbg-shim] pending " stringByAppendingString:text]);
}

// rnbg reads this file too. The pid tells it whether the running app has the library.
static void save(void) {
  NSDictionary *store = @{@"pid" : @(getpid()), @"pending" : [requests allValues]};
  [[NSJSONSerialization dataWithJSONObject:store options:0 error:NULL] writeToFile:RNBGStorePath() atomically:YES];
}

void RNBGLoadRequests(void) {
  requests = [NSMutableDictionary new];
  NSData *data = [NSData dataWithContentsOfFile:RNBGStorePath()];
  id store = data ? [NSJSONSerialization JSONObjectWithData:data options:0 error:NULL] : nil;
  NSArray *pending = [store isKindOfClass:[NSDictionary class]] ? [store objectForKey:@"pending"] : nil;
  for (NSDictionary *request in pending) {
    [requests setObject:request forKey:[request objectForKey:@"identifier"]];
    logPending(request);
  }
  save();
}

NSArray *RNBGRequests(void) {
  @synchronized(requests) {
    return [requests allValues];
  }
}

NSDictionary *RNBGRequestWithIdentifier(NSString *identifier) {
  @synchronized(requests) {
    return [[[requests objectForKey:identifier] retain] autorelease];
  }
}

void RNBGAddRequest(NSDictionary *request) {
  @synchronized(requests) {
    [requests setObject:request forKey:[request objectForKey:@"identifier"]];
    save();
    logPending(request);
  }
}

void RNBGRemoveRequest(NSString *identifier) {
  @synchronized(requests) {
    if (identifier) [requests removeObjectForKey:identifier];
    else [requests removeAllObjects];
    save();
    // In the framework's own words, which rnbg reads on a phone too.
    RNBGLog(identifier ? [@"cancelTaskRequestWithIdentifier: " stringByAppendingString:identifier]
                       : @"cancelAllTaskRequests");
  }
}
