<?xml version="1.0" encoding="UTF-8"?>
<tileset version="1.10" name="common" tilewidth="16" tileheight="16" tilecount="16" columns="4">
 <image source="../../art/common.png" width="64" height="64"/>
 <tile id="0" type="spark">
  <animation>
   <frame tileid="0" duration="110"/>
   <frame tileid="0" duration="110"/>
   <frame tileid="1" duration="110"/>
   <frame tileid="2" duration="110"/>
   <frame tileid="3" duration="110"/>
  </animation>
 </tile>
 <tile id="4" type="waves">
  <animation>
   <frame tileid="4" duration="170"/>
   <frame tileid="5" duration="170"/>
   <frame tileid="6" duration="170"/>
   <frame tileid="7" duration="170"/>
  </animation>
 </tile>
 <tile id="8" type="water"/>
 <tile id="9" type="plank"/>
 <tile id="10" type="plank"/>
 <tile id="11" type="plank"/>
 <tile id="12" type="spikes"/>
 <tile id="13" type="crumbly"/>
 <tile id="14" type="solid">
  <animation>
   <frame tileid="14" duration="50"/>
   <frame tileid="15" duration="50"/>
  </animation>
 </tile>
</tileset>
