package dev.varve.app.server.http;

/** The order in which filters see a matched request. They see its response in reverse. */
final class FilterOrder {
  static final int RESPONSE_SELECTION = 10;
  static final int JSON = 20;
  static final int HEALTH = 30;
  static final int QUEUE = 40;
  static final int AUTHENTICATION = 50;
  static final int STRICT_REQUEST = 60;

  private FilterOrder() {}
}
