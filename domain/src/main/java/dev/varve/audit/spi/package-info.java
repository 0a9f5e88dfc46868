/** The values behind the audit interfaces, which the embedded and the remote client share. */
@NullMarked
package dev.varve.audit.spi;

import org.jspecify.annotations.NullMarked;
