package dev.varve.records;

import java.lang.annotation.Documented;
import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;

/**
 * Names the schema fingerprint that a Java record was written for. The record's table is opened
 * with {@link Table#pinnedTo} that fingerprint.
 */
@Documented
@Retention(RetentionPolicy.RUNTIME)
@Target(ElementType.TYPE)
public @interface Pinned {
  /** {@code 0x} and 16 hex digits. */
  String value();
}
