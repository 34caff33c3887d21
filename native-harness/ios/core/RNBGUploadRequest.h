#import "RNBGParameters.h"

/** A POST and the file that holds its whole body, which is all that a background session can send. */
@interface RNBGUploadRequest : NSObject {
  NSMutableURLRequest *_request;
  NSString *_bodyPath;
  NSString *_problem;
}

/** A form is written to `spoolPath`, which the caller removes once it has been sent. */
- (instancetype)initWithParameters:(RNBGParameters *)parameters
                         documents:(NSString *)documents
                         spoolPath:(NSString *)spoolPath;

/** Why nothing can be sent, or nil. */
- (NSString *)problem;
- (NSURLRequest *)request;
- (NSString *)bodyPath;

@end
