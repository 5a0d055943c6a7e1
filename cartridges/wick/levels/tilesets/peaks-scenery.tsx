<?xml version="1.0" encoding="UTF-8"?>
<tileset version="1.10" name="peaks-scenery" tilewidth="64" tileheight="80" tilecount="3" columns="3">
 <image source="../../art/peaks-scenery.png" width="192" height="80"/>
</tileset>
