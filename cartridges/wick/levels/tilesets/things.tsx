<?xml version="1.0" encoding="UTF-8"?>
<tileset version="1.10" name="things" tilewidth="16" tileheight="16" tilecount="24" columns="4">
 <image source="../../art/things.png" width="64" height="96"/>
 <tile id="0" type="drip"/>
 <tile id="4" type="bat"/>
 <tile id="8" type="burr"/>
 <tile id="12" type="fish"/>
 <tile id="16" type="spring"/>
 <tile id="19" type="gem"/>
 <tile id="20" type="heart"/>
 <tile id="23" type="sign"/>
</tileset>
