package dev.varve.app.server.http;

import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;

/** Marks a route that anyone may call. It must show no tenant's data. */
@Retention(RetentionPolicy.RUNTIME)
@Target(ElementType.METHOD)
@interface NoTokenNeeded {}
