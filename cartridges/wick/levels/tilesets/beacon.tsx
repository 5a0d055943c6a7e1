<?xml version="1.0" encoding="UTF-8"?>
<tileset version="1.10" name="beacon" tilewidth="32" tileheight="48" tilecount="1" columns="1">
 <image source="../../art/beacon.png" width="32" height="48"/>
 <tile id="0" type="beacon"/>
</tileset>
