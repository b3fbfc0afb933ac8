<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
	xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 https://maven.apache.org/xsd/maven-4.0.0.xsd">
	<modelVersion>4.0.0</modelVersion>

	<parent>
		<groupId>dev.layeredconfig</groupId>
		<artifactId>layered-config-parent</artifactId>
		<version>0.1.0-SNAPSHOT</version>
	</parent>

	<artifactId>layered-config-bom</artifactId>
	<packaging>pom</packaging>
	<name>layered-config-bom</name>
	<description>The versions of layered-config's modules, and of nothing else.</description>

	<dependencyManagement>
		<dependencies>
			<dependency>
				<groupId>dev.layeredconfig</groupId>
				<artifactId>layered-config-starter</artifactId>
				<version>${project.version}</version>
			</dependency>
			<dependency>
				<groupId>dev.layeredconfig</groupId>
				<artifactId>layered-config-autoconfigure</artifactId>
				<version>${project.version}</version>
			</dependency>
			<dependency>
				<groupId>dev.layeredconfig</groupId>
				<artifactId>layered-config-aws</artifactId>
				<version>${project.version}</version>
			</dependency>
			<dependency>
				<groupId>dev.layeredconfig</groupId>
				<artifactId>layered-config-gcp</artifactId>
				<version>${project.version}</version>
			</dependency>
			<dependency>
				<groupId>dev.layeredconfig</groupId>
				<artifactId>layered-config-azure</artifactId>
				<version>${project.version}</version>
			</dependency>
			<dependency>
				<groupId>dev.layeredconfig</groupId>
				<artifactId>layered-config-vault</artifactId>
				<version>${project.version}</version>
			</dependency>
			<dependency>
				<groupId>dev.layeredconfig</groupId>
				<artifactId>layered-config-pgp</artifactId>
				<version>${project.version}</version>
			</dependency>
			<dependency>
				<groupId>dev.layeredconfig</groupId>
				<artifactId>layered-config-processor</artifactId>
				<version>${project.version}</version>
			</dependency>
			<dependency>
				<groupId>dev.layeredconfig</groupId>
				<artifactId>layered-config-test</artifactId>
				<version>${project.version}</version>
			</dependency>
			<dependency>
				<groupId>dev.layeredconfig</groupId>
				<artifactId>layered-config-kotlin</artifactId>
				<version>${project.version}</version>
			</dependency>
		</dependencies>
	</dependencyManagement>

	<build>
		<plugins>
			<plugin>
				<groupId>org.codehaus.mojo</groupId>
				<artifactId>flatten-maven-plugin</artifactId>
				<configuration>
					<updatePomFile>true</updatePomFile>
					<!-- Only the list above: the parent's would choose an application's Spring versions. -->
					<pomElements>
						<dependencyManagement>keep</dependencyManagement>
					</pomElements>
				</configuration>
			</plugin>
		</plugins>
	</build>
</project>
