<?xml version="1.0"?>
<!DOCTYPE module PUBLIC "-//Checkstyle//DTD Checkstyle Configuration 1.3//EN" "https://checkstyle.org/dtds/configuration_1_3.dtd">
<!-- Layout belongs to spring-javaformat; these rules cover what a formatter cannot. -->
<module name="Checker">
	<property name="charset" value="UTF-8"/>
	<module name="NewlineAtEndOfFile"/>
	<module name="FileLength"><property name="max" value="500"/></module>
	<module name="TreeWalker">
		<module name="AvoidStarImport"/>
		<module name="RedundantImport"/>
		<module name="UnusedImports"/>
		<module name="UnusedLocalVariable"/>
		<module name="NeedBraces"/>
		<module name="EmptyStatement"/>
		<module name="EmptyCatchBlock"/>
		<module name="EqualsHashCode"/>
		<module name="FallThrough"/>
		<module name="ModifierOrder"/>
		<module name="MissingOverride"/>
		<module name="OneTopLevelClass"/>
		<module name="OuterTypeFilename"/>
		<module name="SimplifyBooleanExpression"/>
		<module name="SimplifyBooleanReturn"/>
		<module name="StringLiteralEquality"/>
		<module name="UpperEll"/>
		<module name="PackageName"/>
		<module name="MethodName"/>
		<module name="TypeName">
			<property name="format" value="^(?!.*(Manager|Helper|Utils?|Impl)$)[A-Z][a-zA-Z0-9]*$"/>
		</module>
	</module>
</module>
