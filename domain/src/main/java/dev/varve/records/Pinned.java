package dev.varve.records;

import java.lang.annotation.Documented;
import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;

/** The fingerprint that a record was written for. Its table is opened {@link Table#pinnedTo} it. */
@Documented
@Retention(RetentionPolicy.RUNTIME)
@Target(ElementType.TYPE)
public @interface Pinned {
  /** {@code 0x} and 16 hex digits. */
  String value();
}
