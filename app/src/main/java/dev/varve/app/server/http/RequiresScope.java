package dev.varve.app.server.http;

import dev.varve.app.server.auth.GuardedOption;
import dev.varve.app.server.auth.Scope;
import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;

/**
 * The scopes that a route's token must have. {@link AuthenticationFilter} refuses every request to
 * a route that has neither this nor {@link NoTokenNeeded}.
 */
@Retention(RetentionPolicy.RUNTIME)
@Target(ElementType.METHOD)
@interface RequiresScope {
  /** All of these are needed. With none, any valid token will do, and it reaches no data. */
  Scope[] value();

  /** The route's query flags that need a further scope when they are true. */
  GuardedOption[] options() default {};
}
