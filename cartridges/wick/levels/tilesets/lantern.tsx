<?xml version="1.0" encoding="UTF-8"?>
<tileset version="1.10" name="lantern" tilewidth="16" tileheight="32" tilecount="2" columns="2">
 <image source="../../art/lantern.png" width="32" height="32"/>
 <tile id="0" type="lantern"/>
</tileset>
