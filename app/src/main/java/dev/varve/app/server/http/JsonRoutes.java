package dev.varve.app.server.http;

import io.micronaut.http.MediaType;
import io.micronaut.http.annotation.Consumes;
import io.micronaut.http.annotation.Produces;
import io.micronaut.scheduling.annotation.ExecuteOn;
import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;

/**
 * Marks a controller whose routes run on the request workers and speak JSON, whatever a request's
 * {@code Content-Type} and {@code Accept} say.
 */
@Retention(RetentionPolicy.RUNTIME)
@Target(ElementType.TYPE)
@Consumes({MediaType.APPLICATION_JSON, MediaType.ALL})
@Produces({MediaType.APPLICATION_JSON, MediaType.ALL})
@ExecuteOn(RouteExecutors.WORKERS)
@interface JsonRoutes {}
