<?xml version="1.0" encoding="UTF-8"?>
<tileset version="1.10" name="keep-scenery" tilewidth="64" tileheight="80" tilecount="3" columns="3">
 <image source="../../art/keep-scenery.png" width="192" height="80"/>
</tileset>
