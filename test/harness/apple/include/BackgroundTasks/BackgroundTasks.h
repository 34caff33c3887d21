// As much of BackgroundTasks as the harness uses.
#import <Foundation/Foundation.h>

enum { BGTaskSchedulerErrorCodeUnavailable = 1 };

@interface BGTask : NSObject
@property(readonly) NSString *identifier;
@property(strong) void (^expirationHandler)(void);
- (void)setTaskCompletedWithSuccess:(BOOL)success;
@end

@interface BGTaskRequest : NSObject
@property(copy) NSDate *earliestBeginDate;
@end

@interface BGAppRefreshTaskRequest : BGTaskRequest
- (instancetype)initWithIdentifier:(NSString *)identifier;
@end

@interface BGProcessingTaskRequest : BGTaskRequest
@property BOOL requiresExternalPower, requiresNetworkConnectivity;
- (instancetype)initWithIdentifier:(NSString *)identifier;
@end

@interface BGTaskScheduler : NSObject
@property(class, readonly) BGTaskScheduler *sharedScheduler;
- (BOOL)registerForTaskWithIdentifier:(NSString *)identifier
                           usingQueue:(dispatch_queue_t)queue
                        launchHandler:(void (^)(BGTask *task))handler;
- (BOOL)submitTaskRequest:(BGTaskRequest *)request error:(NSError **)error;
- (void)cancelAllTaskRequests;
@end
