#import "RNBGUploadRequest.h"

#include <stdio.h>

static NSString *const FileType = @"application/octet-stream";

static NSString *formHead(NSString *boundary, NSString *fileName) {
  // As browsers escape it: https://html.spec.whatwg.org/#multipart-form-data
  NSString *escaped = [[[fileName stringByReplacingOccurrencesOfString:@"\"" withString:@"%22"]
      stringByReplacingOccurrencesOfString:@"\r" withString:@"%0D"]
      stringByReplacingOccurrencesOfString:@"\n" withString:@"%0A"];
  return [NSString stringWithFormat:@"--%@\r\n"
                                     "Content-Disposition: form-data; name=\"source\"\r\n\r\n"
                                     "harness\r\n"
                                     "--%@\r\n"
                                     "Content-Disposition: form-data; name=\"file\"; filename=\"%@\"\r\n"
                                     "Content-Type: %@\r\n\r\n",
                                    boundary, boundary, escaped, FileType];
}

static BOOL appendFile(NSString *path, FILE *target) {
  FILE *source = fopen([path fileSystemRepresentation], "rb");
  if (!source) return NO;
  char buffer[32 * 1024];
  size_t count;
  while ((count = fread(buffer, 1, sizeof buffer, source)) > 0) fwrite(buffer, 1, count, target);
  BOOL whole = !ferror(source);
  fclose(source);
  return whole;
}

static BOOL writeForm(NSString *filePath, NSString *boundary, NSString *formPath) {
  FILE *form = fopen([formPath fileSystemRepresentation], "wb");
  if (!form) return NO;
  fputs([formHead(boundary, [filePath lastPathComponent]) UTF8String], form);
  BOOL whole = appendFile(filePath, form);
  fprintf(form, "\r\n--%s--\r\n", [boundary UTF8String]);
  whole = whole && !ferror(form);
  return fclose(form) == 0 && whole;
}

@implementation RNBGUploadRequest

- (instancetype)initWithParameters:(RNBGParameters *)parameters
                         documents:(NSString *)documents
                         spoolPath:(NSString *)spoolPath {
  if (!(self = [super init])) return nil;
  NSString *filePath = [documents stringByAppendingPathComponent:[parameters file]];
  NSURL *url = [NSURL URLWithString:[[parameters receiverUrl] stringByAppendingString:@"/upload"]];
  NSString *boundary = [[NSUUID UUID] UUIDString];
  BOOL multipart = [parameters multipart];

  // A background session throws on the first two, where a plain one reports an error.
  if (![[url scheme] hasPrefix:@"http"]) {
    _problem = @"receiverUrl is not an HTTP URL";
  } else if (![[NSFileManager defaultManager] isReadableFileAtPath:filePath]) {
    _problem = @"no such file in the documents folder";
  } else if (multipart && !writeForm(filePath, boundary, spoolPath)) {
    _problem = @"the form could not be written to disk";
  } else {
    _bodyPath = multipart ? spoolPath : filePath;
    _request = [NSMutableURLRequest requestWithURL:url];
    [_request setHTTPMethod:@"POST"];
    [_request setValue:multipart ? [@"multipart/form-data; boundary=" stringByAppendingString:boundary] : FileType
        forHTTPHeaderField:@"Content-Type"];
  }
  return self;
}

- (NSString *)problem {
  return _problem;
}

- (NSURLRequest *)request {
  return _request;
}

- (NSString *)bodyPath {
  return _bodyPath;
}

@end
