<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
         xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 https://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>dev.varve</groupId>
    <artifactId>varve-parent</artifactId>
    <version>0.2.0-SNAPSHOT</version>
  </parent>

  <artifactId>varve-released-client-tests</artifactId>
  <description>The released gRPC client against the current server. Never shipped.</description>

  <properties>
    <module.name>dev.varve.compatibility</module.name>
    <maven.install.skip>true</maven.install.skip>
    <maven.javadoc.skip>true</maven.javadoc.skip>
    <maven.source.skip>true</maven.source.skip>
    <!-- The versions that the release was built with. -->
    <grpc.version>1.75.0</grpc.version>
    <jackson.version>2.19.2</jackson.version>
  </properties>

  <dependencyManagement>
    <dependencies>
      <dependency>
        <groupId>dev.varve</groupId>
        <artifactId>varve-ports</artifactId>
        <version>${api.baseline}</version>
      </dependency>
      <dependency>
        <groupId>dev.varve</groupId>
        <artifactId>varve-domain</artifactId>
        <version>${api.baseline}</version>
      </dependency>
    </dependencies>
  </dependencyManagement>

  <dependencies>
    <dependency>
      <groupId>dev.varve</groupId>
      <artifactId>varve-client</artifactId>
      <version>${api.baseline}</version>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>dev.varve</groupId>
      <artifactId>varve-conformance-suite</artifactId>
      <version>${api.baseline}</version>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>dev.varve</groupId>
      <artifactId>varve-adapters-sqlite</artifactId>
      <version>${api.baseline}</version>
      <scope>test</scope>
    </dependency>
    <!-- Only so that the server is built first. Nothing of it joins the class path. -->
    <dependency>
      <groupId>dev.varve</groupId>
      <artifactId>varve-app</artifactId>
      <version>${project.version}</version>
      <type>pom</type>
      <scope>test</scope>
      <exclusions>
        <exclusion>
          <groupId>*</groupId>
          <artifactId>*</artifactId>
        </exclusion>
      </exclusions>
    </dependency>
  </dependencies>

  <build>
    <plugins>
      <plugin>
        <artifactId>maven-jar-plugin</artifactId>
        <configuration>
          <skipIfEmpty>true</skipIfEmpty>
        </configuration>
      </plugin>
      <plugin>
        <artifactId>maven-failsafe-plugin</artifactId>
      </plugin>
    </plugins>
  </build>
</project>
