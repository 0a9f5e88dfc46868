<?xml version="1.0" encoding="UTF-8"?>
<!-- app/target/varve-VERSION.tar.gz. Folders are relative to the app module. -->
<assembly xmlns="http://maven.apache.org/ASSEMBLY/2.2.0" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
          xsi:schemaLocation="http://maven.apache.org/ASSEMBLY/2.2.0 https://maven.apache.org/xsd/assembly-2.2.0.xsd">
  <id>archive</id>
  <formats>
    <format>tar.gz</format>
  </formats>
  <files>
    <file>
      <source>../packaging/bin/varve</source>
      <outputDirectory>bin</outputDirectory>
      <fileMode>0755</fileMode>
    </file>
    <file>
      <source>../packaging/varve.service</source>
      <outputDirectory>systemd</outputDirectory>
    </file>
    <file>
      <source>../README.md</source>
    </file>
    <file>
      <source>../LICENSE</source>
    </file>
  </files>
  <fileSets>
    <fileSet>
      <directory>${project.build.directory}</directory>
      <outputDirectory/>
      <includes>
        <include>varve.jar</include>
        <include>lib/*.jar</include>
        <include>completions/varve.bash</include>
      </includes>
    </fileSet>
    <fileSet>
      <directory>../docs</directory>
      <outputDirectory>docs</outputDirectory>
    </fileSet>
    <fileSet>
      <directory>../examples</directory>
      <outputDirectory>examples</outputDirectory>
      <excludes>
        <exclude>**/node_modules/**</exclude>
      </excludes>
    </fileSet>
    <!-- Where it is in a checkout, since the docs and examples/node find it by a relative path. -->
    <fileSet>
      <directory>../client/src/main/proto</directory>
      <outputDirectory>client/src/main/proto</outputDirectory>
    </fileSet>
  </fileSets>
</assembly>
