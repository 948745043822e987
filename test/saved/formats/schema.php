<?php
// A header, and as many bytes as it says.
return [
    'head' => ['collection', array('id' => ['int', 'short', ['endian' => Endian::ENDIAN_BIG]], 'size' => ['int', 8])],
    'body' => ['name' => ['string', '../head/size'], 'mode' => ['enum', 8, ['off', 'on']],],
];
