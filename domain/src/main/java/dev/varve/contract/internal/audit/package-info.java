/** Tables named {@code *_audit}: the rules for their shape, and the check of their hash chains. */
@NullMarked
package dev.varve.contract.internal.audit;

import org.jspecify.annotations.NullMarked;
