package dev.varve.app.server.http;

import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;

/**
 * Marks a route that checks {@code If-Match} and {@code If-None-Match} in the commit of its write,
 * through {@link Preconditions#addTo}. Without this mark, only a GET or a HEAD may carry them.
 */
@Retention(RetentionPolicy.RUNTIME)
@Target(ElementType.METHOD)
@interface ConditionalWrite {}
