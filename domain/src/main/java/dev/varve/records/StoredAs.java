package dev.varve.records;

import java.lang.annotation.Documented;
import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;

/**
 * Gives the column type that {@link RecordSchema} derives for a record's component. A {@code
 * BigDecimal} needs it, since its class tells neither precision nor scale.
 */
@Documented
@Retention(RetentionPolicy.RUNTIME)
@Target(ElementType.RECORD_COMPONENT)
public @interface StoredAs {
  /** The type as a schema file spells it, such as {@code decimal(12,2)} or {@code text(80)}. */
  String value();
}
