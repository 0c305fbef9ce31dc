<?xml version="1.0" encoding="UTF-8"?>
<component type="desktop-application">
  <id>org.centipede.Console</id>
  <name>Centipede</name>
  <summary>Cameras that keep each other's footage</summary>
  <metadata_license>CC0-1.0</metadata_license>
  <project_license>GPL-3.0-or-later</project_license>
  <developer id="org.centipede">
    <name>The Centipede maintainers</name>
  </developer>
  <description>
    <p>
      Surveillance cameras keep each other's footage, encrypted and erasure-coded, on peers far
      apart, so it survives whatever destroys an area's cameras.
    </p>
    <p>
      The console maps the cameras, attacks them in a drill, runs a live or emulated site, plays
      what survives and exports it as evidence.
    </p>
  </description>
  <launchable type="desktop-id">org.centipede.Console.desktop</launchable>
  <provides>
    <binary>centipede</binary>
    <binary>centipede-console</binary>
  </provides>
  <content_rating type="oars-1.1"/>
</component>
