/**
 * Row changes that arrive while a schema change is still rolling out. What fits is applied, and
 * what does not is parked until it does. No event is lost, and those of one row keep their order.
 */
@NullMarked
package dev.varve.rollout;

import org.jspecify.annotations.NullMarked;
