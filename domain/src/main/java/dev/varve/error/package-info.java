/**
 * The exception and error codes shared by the library, the command line, HTTP and gRPC. A message
 * has the form {@code Cannot <do what>: <why>. <What to do>.}
 */
@NullMarked
package dev.varve.error;

import org.jspecify.annotations.NullMarked;
