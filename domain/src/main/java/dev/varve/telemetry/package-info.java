/**
 * Records that are judged by rules as they arrive, and judged again on demand. A verdict depends
 * only on its rule set and on the records that arrived before it, so it can always be reproduced.
 */
@NullMarked
package dev.varve.telemetry;

import org.jspecify.annotations.NullMarked;
