# PostgreSQL and FoundationDB on loopback, for trying Varve and for its tests. See docs/backends.md.
services:
  postgres:
    image: postgres:17
    environment:
      POSTGRES_USER: varve
      POSTGRES_PASSWORD: varve
    ports:
      - 127.0.0.1:5432:5432
    healthcheck:
      test: pg_isready --host 127.0.0.1 --username varve
      interval: 2s
      retries: 30

  foundationdb:
    image: foundationdb/foundationdb:7.3.79
    environment:
      # The server tells clients its own address, so that must be the one that the host sees.
      FDB_NETWORKING_MODE: host
    ports:
      - 127.0.0.1:4500:4500
    healthcheck:
      # A new cluster has no database until it is told to make one.
      test: fdbcli --timeout 3 --exec "get ready" || fdbcli --timeout 10 --exec "configure new single ssd"
      interval: 2s
      timeout: 20s
      retries: 30
