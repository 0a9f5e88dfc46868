/**
 * A small identity service on Varve. Each of its four tables is a record with its schema, a service
 * class holds the rules, and a controller holds the routes.
 */
package example.identity;
