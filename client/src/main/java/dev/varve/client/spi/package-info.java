/**
 * The domain's values as protobuf messages and back, for the client and the service alike. Both
 * directions of a message stand side by side, and a round trip changes nothing. Not for
 * applications: it changes without notice.
 */
@NullMarked
package dev.varve.client.spi;

import org.jspecify.annotations.NullMarked;
