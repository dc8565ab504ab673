<?xml version="1.0" encoding="utf-8"?>
<!-- The property page of a QapiSchema item in a C++ project. It claims .qapi only, as .json has other uses. -->
<ProjectSchemaDefinitions xmlns="http://schemas.microsoft.com/build/2009/properties">
  <ItemType Name="QapiSchema" DisplayName="QAPI schema" />
  <ContentType Name="QapiSchema" DisplayName="QAPI schema" ItemType="QapiSchema" />
  <FileExtension Name=".qapi" ContentType="QapiSchema" />
  <Rule Name="QapiSchema" DisplayName="QAPI" PageTemplate="tool" Order="200">
    <Rule.Categories>
      <Category Name="General" DisplayName="General" />
      <Category Name="Checks" DisplayName="Checks" />
      <Category Name="Sharing" DisplayName="Sharing" />
    </Rule.Categories>
    <Rule.DataSource>
      <DataSource Persistence="ProjectFile" ItemType="QapiSchema" HasConfigurationCondition="true" />
    </Rule.DataSource>
    <EnumProperty Name="Language" DisplayName="Language" Category="General"
                  Description="What to generate. C by default.">
      <EnumValue Name="C" DisplayName="C" />
      <EnumValue Name="CSharp" DisplayName="C#" />
      <EnumValue Name="C;CSharp" DisplayName="C and C#" />
      <EnumValue Name="Html" DisplayName="Reference manual" />
      <EnumValue Name="C;Html" DisplayName="C and the reference manual" />
    </EnumProperty>
    <StringProperty Name="OutputDir" DisplayName="Output Directory" Category="General" Subtype="folder"
                    Description="Where to write. By default, a folder under the intermediate directory." />
    <StringListProperty Name="SearchPath" DisplayName="Search Path" Category="General" Subtype="folder"
                        Description="Folders in which to look for an include that is not beside its includer." />
    <StringListProperty Name="Only" DisplayName="Only" Category="General"
                        Description="The commands, events and types to generate, with the types that they reach. A name may hold '*'. Everything by default." />
    <StringProperty Name="Prefix" DisplayName="Prefix" Category="General"
                    Description="Starts the names of files, and of the symbols that every schema has." />
    <StringProperty Name="SymbolPrefix" DisplayName="Symbol Prefix" Category="General"
                    Description="Starts every linker symbol, generated or the runtime's. Source code uses the same names as without it." />
    <EnumProperty Name="Dialect" DisplayName="Dialect" Category="General"
                  Description="Which QEMU releases' schema language to accept.">
      <EnumValue Name="unset" DisplayName="2.6 to 11.1" />
      <EnumValue Name="10.2" DisplayName="10.2 and 11.0" />
      <EnumValue Name="2.7" DisplayName="2.7" />
      <EnumValue Name="legacy" DisplayName="1.0 to 11.1" />
    </EnumProperty>
    <EnumProperty Name="Runtime" DisplayName="Runtime" Category="General"
                  Description="What the generated C is compiled with. Bundled by default.">
      <EnumValue Name="Bundled" DisplayName="Bundled" />
      <EnumValue Name="External" DisplayName="Bundled, compiled by another project" />
      <EnumValue Name="Qemu" DisplayName="QEMU's" />
    </EnumProperty>
    <StringProperty Name="Qemu" DisplayName="QEMU Release" Category="General"
                    Description="With QEMU's runtime, the release whose C interface to write, such as 11.2. By default that of the tree whose schema this is, or else 10.2." />
    <BoolProperty Name="Unity" DisplayName="One Source File" Category="General"
                  Description="Write one .c file for the whole schema and the runtime, in place of the others." />
    <BoolProperty Name="Server" DisplayName="Server" Category="General"
                  Description="Generate commands, events and introspection. Yes by default." />
    <BoolProperty Name="Sockets" DisplayName="Sockets" Category="General"
                  Description="Add a server for Unix sockets, TCP and standard I/O to the C runtime." />
    <BoolProperty Name="Client" DisplayName="C Client" Category="General"
                  Description="Generate a C function that calls each command, and typed events." />
    <BoolProperty Name="Unmask" DisplayName="Unmask Type Names" Category="General"
                  Description="Show the names of types in introspection." />
    <BoolProperty Name="Builtins" DisplayName="Built-in Types" Category="General"
                  Description="With QEMU's runtime, generate the built-in types." />
    <BoolProperty Name="Tracing" DisplayName="Tracing" Category="General"
                  Description="With QEMU's runtime, generate trace events for commands." />
    <StringProperty Name="Namespace" DisplayName="C# Namespace" Category="General"
                    Description="The root namespace by default." />
    <EnumProperty Name="Access" DisplayName="C# Access" Category="General"
                  Description="Public by default.">
      <EnumValue Name="Public" DisplayName="Public" />
      <EnumValue Name="Internal" DisplayName="Internal" />
    </EnumProperty>
    <BoolProperty Name="Documentation" DisplayName="C# Documentation" Category="General"
                  Description="Turn doc comments into XML docs. Yes by default." />
    <StringProperty Name="Title" DisplayName="Manual's Title" Category="General"
                    Description="The schema's file name by default." />
    <StringProperty Name="Baseline" DisplayName="Baseline" Category="Checks" Subtype="file"
                    Description="An earlier schema, or a saved reply to query-qmp-schema, with which this one must stay compatible." />
    <StringListProperty Name="BaselineSearchPath" DisplayName="Baseline's Search Path" Category="Checks" Subtype="folder"
                        Description="Where to look first for an include of the baseline that is not beside its includer." />
    <EnumProperty Name="BaselineRole" DisplayName="Baseline's Role" Category="Checks"
                  Description="Which side of the connection the baseline stands for.">
      <EnumValue Name="unset" DisplayName="By its kind of file" />
      <EnumValue Name="Earlier" DisplayName="An earlier version" />
      <EnumValue Name="Server" DisplayName="The server" />
    </EnumProperty>
    <StringProperty Name="AcceptedBreaks" DisplayName="Accepted Breaks" Category="Checks" Subtype="file"
                    Description="The file that lists the breaks that are meant. NAME.accepted.txt beside the schema by default." />
    <StringListProperty Name="ChangeReport" DisplayName="Change Reports" Category="Checks" Subtype="file"
                        Description="The .md and .json files to which to write the changes since the baseline." />
    <BoolProperty Name="CheckExamples" DisplayName="Check Examples" Category="Checks"
                  Description="Warn of examples in doc comments that do not fit the schema." />
    <BoolProperty Name="Share" DisplayName="Use Referenced Types" Category="Sharing"
                  Description="Use the code that a referenced project or package has generated, instead of a second copy. Yes by default." />
    <BoolProperty Name="Export" DisplayName="Export Types" Category="Sharing"
                  Description="Offer the generated code to projects that reference this one. Yes by default." />
    <StringListProperty Name="References" DisplayName="Additional Manifests" Category="Sharing" Subtype="file"
                        Description="The manifests of code that was generated outside this build." />
  </Rule>
</ProjectSchemaDefinitions>
