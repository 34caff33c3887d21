// As much of Foundation as the harness uses, declared so that clang can check the sources where Apple's SDK is absent.
#include <stdarg.h>
#include <stddef.h>

#define nil ((void *)0)
#define YES __objc_yes
#define NO __objc_no
#define NS_FORMAT_FUNCTION(format_index, first_value) \
  __attribute__((format(__NSString__, format_index, first_value)))

typedef signed char BOOL;
typedef long NSInteger;
typedef unsigned long NSUInteger;
typedef double NSTimeInterval;
typedef struct NSFastEnumerationState NSFastEnumerationState;
typedef struct dispatch_queue_s *dispatch_queue_t;

@class NSString, NSError;

dispatch_queue_t dispatch_get_main_queue(void);
void dispatch_async(dispatch_queue_t queue, void (^block)(void));
NSString *NSHomeDirectory(void);
NSString *NSTemporaryDirectory(void);
NSString *NSStringFromClass(Class type);

@protocol NSObject
@end

@protocol NSFastEnumeration
- (NSUInteger)countByEnumeratingWithState:(NSFastEnumerationState *)state
                                  objects:(id __unsafe_unretained[])buffer
                                    count:(NSUInteger)count;
@end

__attribute__((objc_root_class))
@interface NSObject<NSObject>
+ (instancetype)alloc;
+ (Class)class;
- (instancetype)init;
@end

@interface NSEnumerator : NSObject
@property(readonly) id allObjects;
@end

@interface NSArray<Item> : NSObject <NSFastEnumeration>
@property(readonly) NSUInteger count;
@property(readonly) Item firstObject;
+ (instancetype)array;
+ (instancetype)arrayWithObjects:(const Item[])objects count:(NSUInteger)count;
- (Item)objectAtIndex:(NSUInteger)index;
- (BOOL)containsObject:(Item)item;
- (NSEnumerator *)reverseObjectEnumerator;
- (NSString *)componentsJoinedByString:(NSString *)separator;
@end

@interface NSMutableArray<Item> : NSArray <Item>
- (void)addObject:(Item)item;
@end

@interface NSSet<Item> : NSObject <NSFastEnumeration>
@end

@interface NSDictionary<Key, Value> : NSObject
@property(readonly) NSUInteger count;
+ (instancetype)dictionary;
+ (NSDictionary *)dictionaryWithContentsOfFile:(NSString *)path;
- (Value)objectForKey:(Key)key;
- (Value)objectForKeyedSubscript:(Key)key;
- (BOOL)writeToFile:(NSString *)path atomically:(BOOL)atomically;
@end

@interface NSMutableDictionary<Key, Value> : NSDictionary <Key, Value>
- (void)setObject:(Value)value forKey:(Key)key;
- (void)setObject:(Value)value forKeyedSubscript:(Key)key;
@end

@interface NSString : NSObject
@property(readonly) NSUInteger length;
@property(readonly) const char *UTF8String, *fileSystemRepresentation;
@property(readonly) BOOL boolValue;
@property(readonly) double doubleValue;
@property(readonly) NSString *lastPathComponent, *stringByDeletingLastPathComponent;
+ (instancetype)stringWithFormat:(NSString *)format, ... NS_FORMAT_FUNCTION(1, 2);
- (instancetype)initWithFormat:(NSString *)format arguments:(va_list)values;
- (BOOL)isEqualToString:(NSString *)other;
- (BOOL)hasPrefix:(NSString *)prefix;
- (NSString *)substringFromIndex:(NSUInteger)index;
- (NSString *)stringByAppendingString:(NSString *)other;
- (NSString *)stringByAppendingPathComponent:(NSString *)component;
- (NSString *)stringByReplacingOccurrencesOfString:(NSString *)target withString:(NSString *)replacement;
- (NSArray<NSString *> *)componentsSeparatedByString:(NSString *)separator;
@end

@interface NSDate : NSObject
@property(readonly) NSTimeInterval timeIntervalSinceReferenceDate;
+ (instancetype)date;
+ (instancetype)dateWithTimeIntervalSinceNow:(NSTimeInterval)seconds;
@end

@interface NSError : NSObject
@property(readonly) NSInteger code;
@property(readonly) NSString *domain, *localizedDescription;
@end

@interface NSException : NSObject
+ (void)raise:(NSString *)name format:(NSString *)format, ... NS_FORMAT_FUNCTION(2, 3);
@end

@interface NSUUID : NSObject
@property(readonly) NSString *UUIDString;
+ (instancetype)UUID;
@end

@interface NSProcessInfo : NSObject
@property(class, readonly) NSProcessInfo *processInfo;
@property(readonly) NSArray<NSString *> *arguments;
@end

@interface NSOperationQueue : NSObject
@property(class, readonly) NSOperationQueue *mainQueue;
@end

@interface NSNotificationCenter : NSObject
@property(class, readonly) NSNotificationCenter *defaultCenter;
- (void)addObserver:(id)observer selector:(SEL)selector name:(NSString *)name object:(id)sender;
- (void)postNotificationName:(NSString *)name object:(id)sender;
@end

@interface NSFileManager : NSObject
@property(class, readonly) NSFileManager *defaultManager;
- (BOOL)isReadableFileAtPath:(NSString *)path;
- (BOOL)removeItemAtPath:(NSString *)path error:(NSError **)error;
- (BOOL)createDirectoryAtPath:(NSString *)path
    withIntermediateDirectories:(BOOL)intermediate
                     attributes:(NSDictionary *)attributes
                          error:(NSError **)error;
@end

@interface NSURL : NSObject
@property(readonly) NSString *scheme, *absoluteString;
+ (instancetype)URLWithString:(NSString *)text;
+ (NSURL *)fileURLWithPath:(NSString *)path;
@end

@interface NSURLRequest : NSObject
+ (instancetype)requestWithURL:(NSURL *)url;
@end

@interface NSMutableURLRequest : NSURLRequest
@property(copy) NSString *HTTPMethod;
- (void)setValue:(NSString *)value forHTTPHeaderField:(NSString *)field;
@end

@interface NSURLResponse : NSObject
@end

@interface NSHTTPURLResponse : NSURLResponse
@property(readonly) NSInteger statusCode;
@end

@interface NSURLSessionConfiguration : NSObject
@property(class, readonly) NSURLSessionConfiguration *defaultSessionConfiguration;
+ (NSURLSessionConfiguration *)backgroundSessionConfigurationWithIdentifier:(NSString *)identifier;
@end

@interface NSURLSessionTask : NSObject
@property(copy) NSString *taskDescription;
@property(readonly) NSURLResponse *response;
- (void)resume;
- (void)cancel;
@end

@class NSURLSession;

// Apple's delegate methods are optional. These headers require them, so that a misspelt one fails the build.
@protocol NSURLSessionTaskDelegate <NSObject>
- (void)URLSession:(NSURLSession *)session
                    task:(NSURLSessionTask *)task
    didCompleteWithError:(NSError *)error;
- (void)URLSessionDidFinishEventsForBackgroundURLSession:(NSURLSession *)session;
@end

@interface NSURLSession : NSObject
+ (NSURLSession *)sessionWithConfiguration:(NSURLSessionConfiguration *)configuration
                                  delegate:(id<NSURLSessionTaskDelegate>)delegate
                             delegateQueue:(NSOperationQueue *)queue;
- (NSURLSessionTask *)uploadTaskWithRequest:(NSURLRequest *)request fromFile:(NSURL *)file;
@end
