<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
	xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 https://maven.apache.org/xsd/maven-4.0.0.xsd">
	<modelVersion>4.0.0</modelVersion>
	<parent>
		<groupId>dev.layeredconfig</groupId>
		<artifactId>benchmarks</artifactId>
		<version>0.1.0-SNAPSHOT</version>
		<relativePath>../../pom.xml</relativePath>
	</parent>
	<artifactId>classpath-vault</artifactId>
	<packaging>pom</packaging>
	<description>The starter and the Vault module.</description>
	<dependencies>
		<dependency>
			<groupId>dev.layeredconfig</groupId>
			<artifactId>layered-config-starter</artifactId>
			<version>${project.version}</version>
		</dependency>
		<dependency>
			<groupId>dev.layeredconfig</groupId>
			<artifactId>layered-config-vault</artifactId>
			<version>${project.version}</version>
		</dependency>
	</dependencies>
</project>
