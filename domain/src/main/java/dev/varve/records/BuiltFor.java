package dev.varve.records;

import java.lang.annotation.Documented;
import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;

/**
 * Carries the schema that a Java record was written for, and pins the record to it. The record then
 * also works in a tenant that never had that schema, as far as the columns allow. {@code varve
 * catalog codegen} writes this annotation.
 */
@Documented
@Retention(RetentionPolicy.RUNTIME)
@Target(ElementType.TYPE)
public @interface BuiltFor {
  /** The JSON of a schema file, in pieces that are joined as they are. */
  String[] value();
}
