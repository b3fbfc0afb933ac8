<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
	xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 https://maven.apache.org/xsd/maven-4.0.0.xsd">
	<modelVersion>4.0.0</modelVersion>

	<parent>
		<groupId>dev.layeredconfig</groupId>
		<artifactId>layered-config-parent</artifactId>
		<version>0.1.0-SNAPSHOT</version>
		<relativePath>../../pom.xml</relativePath>
	</parent>

	<artifactId>layered-config-azure</artifactId>
	<name>layered-config-azure</name>
	<description>Azure Key Vault for layered-config.</description>

	<properties>
		<module.name>dev.layeredconfig.azure</module.name>
	</properties>

	<dependencies>
		<dependency>
			<groupId>dev.layeredconfig</groupId>
			<artifactId>layered-config-autoconfigure</artifactId>
			<version>${project.version}</version>
		</dependency>
		<dependency>
			<groupId>com.azure</groupId>
			<artifactId>azure-identity</artifactId>
			<version>1.18.4</version>
			<exclusions>
				<!-- The JDK's HTTP client takes Netty's place. -->
				<exclusion>
					<groupId>com.azure</groupId>
					<artifactId>azure-core-http-netty</artifactId>
				</exclusion>
			</exclusions>
		</dependency>
		<dependency>
			<groupId>org.springframework.boot</groupId>
			<artifactId>spring-boot-configuration-metadata</artifactId>
			<scope>test</scope>
		</dependency>
	</dependencies>
</project>
