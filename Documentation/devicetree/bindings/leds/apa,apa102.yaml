# SPDX-License-Identifier: (GPL-2.0-only OR BSD-2-Clause)
%YAML 1.2
---
$id: http://devicetree.org/schemas/leds/apa,apa102.yaml#
$schema: http://devicetree.org/meta-schemas/core.yaml#

title: Chain of APA102, SK9822 or HD108 RGB LEDs

maintainers:
  - Ledsapa102 maintainers <maintainers@users.noreply.ledsapa102.example>

description: |
  Each LED holds three colors and their controller. It reads a clock and a data
  line, keeps the first word for itself, and passes the rest on to the next LED.
  The chain has no chip select, so it needs a bus of its own, or a gate that a
  chip select opens.

  An LED's place is its position along the chain, counted from 0. A pixel is one
  entry of the picture that the chain shows, and is known by its index. Normally
  the LED at place n shows pixel n. There are three ways to describe another
  arrangement, and a node uses at most one of them:

    - a strip or ring, with apa,offset, apa,reverse, apa,group and apa,mirror;
    - panels, with apa,matrix-width, apa,matrix-height and the wiring flags;
    - any arrangement, with apa,pixel-map. This may go with apa,matrix-width
      and apa,matrix-height, but not with the wiring flags.

  The vendor prefixes stand for APA Electronic (apa), Opsco Optoelectronics
  (opsco) and Newstar (newstar). Where a property's range depends on another
  property, its description gives the rule.

properties:
  compatible:
    description:
      The APA102C, APA102-2020, APA107 and HD107S are described as apa,apa102,
      and the NS108 as newstar,hd108.
    enum:
      - apa,apa102
      - newstar,hd108
      - opsco,sk9822

  reg:
    maxItems: 1

  spi-max-frequency:
    description:
      The clock degrades along a chain, so a long one needs a slow clock. The
      default suits any length.
    minimum: 1
    default: 2000000

  spi-cpha: true
  spi-cpol: true
  spi-cs-high: true
  spi-lsb-first: false

  '#address-cells':
    const: 1

  '#size-cells':
    const: 0

  chain-length:
    description: Number of LEDs in the chain, without those of apa,skip.
    $ref: /schemas/types.yaml#/definitions/uint32
    minimum: 1
    maximum: 65535

  label:
    description: A name for this chain, which must not be all digits.
    pattern: '^(?![0-9]+$)[A-Za-z0-9_-]{1,32}$'

  vdd-supply:
    description: Supply of the whole chain.

  apa,power-on-delay-ms:
    description:
      Time from switching the supply on until the chain takes data, in addition
      to the supply's own startup delay. Any value but 0 needs vdd-supply.
    maximum: 5000
    default: 0

  apa,power-off-delay-ms:
    description:
      The supply may be switched off when every LED has been dark for this long.
      0 means never; any other value needs vdd-supply.
    maximum: 2147483647
    default: 0

  led-max-microamp:
    description: Current that one color of one LED draws at full output.
    minimum: 1
    default: 20000

  retain-state-shutdown:
    description: Leave the chain lit when the system shuts down or reboots.
    type: boolean

  retain-state-suspended:
    description: Leave the chain lit and powered during system sleep.
    type: boolean

  apa,color-order:
    description:
      Order of the three colors on the wire, in any letter case. The default is
      rgb for an HD108, and bgr for the others.
    $ref: /schemas/types.yaml#/definitions/string
    pattern: '^(?=.*[rR])(?=.*[gG])(?=.*[bB]).{3}$'

  apa,section-starts:
    description:
      Places at which the color order changes, in rising order and all below
      chain-length. apa,color-order applies to the LEDs before the first.
    $ref: /schemas/types.yaml#/definitions/uint32-array
    minItems: 1
    maxItems: 65534
    items:
      minimum: 1
      maximum: 65534

  apa,section-orders:
    description:
      The color order of each section, one for each entry of apa,section-starts.
    $ref: /schemas/types.yaml#/definitions/non-unique-string-array
    minItems: 1
    maxItems: 65534
    items:
      pattern: '^(?=.*[rR])(?=.*[gG])(?=.*[bB]).{3}$'

  apa,global-brightness:
    description:
      Initial value of the chips' 5-bit brightness field. On an HD108 it sets
      all three 5-bit gains.
    $ref: /schemas/types.yaml#/definitions/uint32
    minimum: 0
    maximum: 31
    default: 31

  apa,max-current-milliamp:
    description:
      The most current that the supply and the wiring can give the chain. It is
      at least chain-length plus apa,skip, since a dark LED draws 1 mA. Without
      this property there is no limit.
    $ref: /schemas/types.yaml#/definitions/uint32
    minimum: 1

  apa,feeds:
    description:
      Parts of the chain that hang on one wire, fuse or supply, each with the most
      current that it can give. LEDs are counted along the wire from 0, with the
      skipped ones. Feeds may not overlap, and need not cover the chain. They hold
      with or without apa,max-current-milliamp.
    $ref: /schemas/types.yaml#/definitions/uint32-matrix
    minItems: 1
    maxItems: 16
    items:
      items:
        - description: The first LED
          maximum: 65534
        - description: The last LED
          maximum: 65534
        - description: The limit in mA, which is at least the number of LEDs
          minimum: 1

  apa,skip:
    description:
      Number of extra LEDs at the start of the chain that stay dark, such as one
      that serves as a level shifter. Places are counted from after them. This
      number and chain-length add up to 65535 at most.
    $ref: /schemas/types.yaml#/definitions/uint32
    minimum: 0
    maximum: 65534
    default: 0

  apa,offset:
    description:
      The place where pixel 0 begins, below chain-length. The other pixels wrap
      round, as on a ring.
    $ref: /schemas/types.yaml#/definitions/uint32
    minimum: 0
    maximum: 65534

  apa,reverse:
    description:
      The pixels run backwards along the chain. They start at apa,offset, or
      without that property at the last place.
    type: boolean

  apa,mirror:
    description:
      The second half of the chain shows the pixels of the first half, backwards,
      so there are half as many pixels, rounded up. Pixel 0 is at both ends, or
      with apa,reverse in the middle. apa,offset turns the whole pattern.
    type: boolean

  apa,group:
    description:
      Number of neighboring LEDs that show each pixel, counted from where pixel
      0 begins. It must divide chain-length.
    $ref: /schemas/types.yaml#/definitions/uint32
    minimum: 1
    maximum: 65535
    default: 1

  apa,pixel-map:
    description:
      For each of the chain-length places, the index of the pixel that its LED
      shows, or 0xffff if the LED stays dark. At least one LED must show a
      pixel. An index may occur several times, or not at all. With a matrix
      there are width x height pixels, and every index must be below that.
      Without one, the highest index is the last pixel.
    $ref: /schemas/types.yaml#/definitions/uint16-array
    minItems: 1
    maxItems: 65535

  apa,matrix-width:
    description:
      Number of columns of the picture. The first width x height pixels form the
      picture, and any others follow it. The product is at most chain-length, or
      65535 with apa,pixel-map. Unless the wiring flags say otherwise, the chain
      starts at the top left and runs along rows.
    $ref: /schemas/types.yaml#/definitions/uint32
    minimum: 1
    maximum: 65535

  apa,matrix-height:
    description: Number of rows of the picture.
    $ref: /schemas/types.yaml#/definitions/uint32
    minimum: 1
    maximum: 65535

  apa,panel-width:
    description:
      The picture is made of equal panels of this width. It divides
      apa,matrix-width, which is its default. Unless the three panel flags say
      otherwise, they are chained from left to right, then from top to bottom.
      apa,serpentine, apa,column-major, apa,flip-x and apa,flip-y then describe
      the wiring within each panel.
    $ref: /schemas/types.yaml#/definitions/uint32
    minimum: 1
    maximum: 65535

  apa,panel-height:
    description:
      Height of a panel. It divides apa,matrix-height, which is its default.
    $ref: /schemas/types.yaml#/definitions/uint32
    minimum: 1
    maximum: 65535

  apa,panel-flip-x:
    description: The first panel of the chain is on the right.
    type: boolean

  apa,panel-flip-y:
    description: The first panel of the chain is at the bottom.
    type: boolean

  apa,panel-serpentine:
    description:
      Every second row of panels, counted along the chain, is chained backwards.
    type: boolean

  apa,serpentine:
    description: Every second row, or column, runs backwards.
    type: boolean

  apa,column-major:
    description: The chain runs along columns.
    type: boolean

  apa,flip-x:
    description: The chain starts on the right.
    type: boolean

  apa,flip-y:
    description: The chain starts at the bottom.
    type: boolean

  apa,class-leds:
    description:
      Number of pixels, counted from pixel 0, that serve as individual lights
      and not only as part of the picture. A pixel with a child node always
      does, and a pixel that no LED shows never does. It is at most the number
      of pixels. The default is all of them, up to 4096.
    $ref: /schemas/types.yaml#/definitions/uint32
    minimum: 0
    maximum: 65535

  apa,whole-zone:
    description:
      All pixels together form one zone, labeled "all". There is then no other
      zone.
    type: boolean

  apa,no-partial-updates:
    description: The chain needs data for all of its LEDs in every transfer.
    type: boolean

patternProperties:
  # Not leds-class-multicolor.yaml: it requires color, which is implied here,
  # and some of its versions allow only one digit of unit address.
  '^(multi-led|zone)@[0-9a-f]{1,4}$':
    description:
      A pixel with a name, a trigger or a start color of its own, or with
      apa,pixel-count a zone. A zone may be named zone@N, so that its first
      pixel can have a node too. A child with another name and no reg, such as
      controller-data, is neither.
    type: object
    $ref: common.yaml#
    additionalProperties: false

    properties:
      reg:
        description:
          Index of a pixel that at least one LED shows. In a picture it counts
          row by row from the top left. For a zone, the index of its first
          pixel.
        items:
          - minimum: 0
            maximum: 65534

      apa,pixel-count:
        description:
          The node is a zone, which is this many neighboring pixels that serve
          as one light. They must all exist, and zones must not overlap.
        $ref: /schemas/types.yaml#/definitions/uint32
        minimum: 1
        maximum: 65535

      '#address-cells':
        const: 1

      '#size-cells':
        const: 0

      color:
        description: LED_COLOR_ID_MULTI or LED_COLOR_ID_RGB.
        enum: [8, 9]

      function:
        pattern: '^[^/]+$'

      function-enumerator: true

      label:
        pattern: '^[^/]+$'

      linux,default-trigger: true

      trigger-sources: true

      led-pattern: true

      default-state:
        enum: ['on', 'off']

      default-brightness:
        description: Brightness at the start, if default-state is on.
        $ref: /schemas/types.yaml#/definitions/uint32
        minimum: 0
        maximum: 255
        default: 255

      max-brightness:
        $ref: /schemas/types.yaml#/definitions/uint32
        const: 255

      retain-state-shutdown:
        description: Leave these pixels lit, and the supply on, at shutdown.
        type: boolean

      apa,default-intensity:
        description:
          Initial red, green and blue. Use default-intensity in a node for each
          color instead. If both are given, this property wins.
        deprecated: true
        $ref: /schemas/types.yaml#/definitions/uint32-array
        minItems: 3
        maxItems: 3
        items:
          maximum: 255

    patternProperties:
      '^led[@-][0-9a-f]+$':
        description: One color of the pixel.
        type: object
        additionalProperties: false

        properties:
          reg:
            maxItems: 1

          color:
            description: LED_COLOR_ID_RED, _GREEN or _BLUE.
            $ref: /schemas/types.yaml#/definitions/uint32
            enum: [1, 2, 3]

          default-intensity:
            description:
              Initial intensity of this color. If no color of the pixel has
              this property, all start at 255. Otherwise the default is 0.
            $ref: /schemas/types.yaml#/definitions/uint32
            minimum: 0
            maximum: 255

        required:
          - color

    required:
      - reg

required:
  - compatible
  - reg
  - chain-length

dependencies:
  apa,matrix-width: ['apa,matrix-height']
  apa,matrix-height: ['apa,matrix-width']
  apa,panel-width: ['apa,matrix-width']
  apa,panel-height: ['apa,matrix-width']
  apa,panel-flip-x: ['apa,matrix-width']
  apa,panel-flip-y: ['apa,matrix-width']
  apa,panel-serpentine: ['apa,matrix-width']
  apa,serpentine: ['apa,matrix-width']
  apa,column-major: ['apa,matrix-width']
  apa,flip-x: ['apa,matrix-width']
  apa,flip-y: ['apa,matrix-width']
  apa,section-starts: ['apa,section-orders']
  apa,section-orders: ['apa,section-starts']

allOf:
  - $ref: /schemas/spi/spi-peripheral-props.yaml#

  - if:
      anyOf:
        - required: ['apa,matrix-width']
        - required: ['apa,pixel-map']
    then:
      properties:
        apa,offset: false
        apa,reverse: false
        apa,group: false
        apa,mirror: false

  - if:
      required: ['apa,pixel-map']
    then:
      properties:
        apa,panel-width: false
        apa,panel-height: false
        apa,panel-flip-x: false
        apa,panel-flip-y: false
        apa,panel-serpentine: false
        apa,serpentine: false
        apa,column-major: false
        apa,flip-x: false
        apa,flip-y: false

unevaluatedProperties: false

examples:
  - |
    spi {
        #address-cells = <1>;
        #size-cells = <0>;

        led-controller@0 {
            compatible = "apa,apa102";
            reg = <0>;
            spi-max-frequency = <4000000>;
            chain-length = <60>;
        };
    };

  - |
    #include <dt-bindings/leds/common.h>

    spi {
        #address-cells = <1>;
        #size-cells = <0>;

        /* Two 16x16 panels side by side, then a status pixel */
        led-controller@0 {
            compatible = "opsco,sk9822";
            reg = <0>;
            #address-cells = <1>;
            #size-cells = <0>;
            spi-max-frequency = <2000000>;
            chain-length = <513>;
            label = "sign";
            vdd-supply = <&led_5v>;
            led-max-microamp = <18000>;
            retain-state-suspended;
            apa,color-order = "gbr";
            apa,global-brightness = <12>;
            apa,max-current-milliamp = <8000>;
            apa,matrix-width = <32>;
            apa,matrix-height = <16>;
            apa,panel-width = <16>;
            apa,panel-height = <16>;
            apa,serpentine;
            apa,flip-y;
            apa,class-leds = <0>;

            multi-led@200 {
                reg = <0x200>;
                color = <LED_COLOR_ID_RGB>;
                function = LED_FUNCTION_STATUS;
                linux,default-trigger = "heartbeat";

                led-0 {
                    color = <LED_COLOR_ID_RED>;
                    default-intensity = <255>;
                };

                led-1 {
                    color = <LED_COLOR_ID_GREEN>;
                    default-intensity = <80>;
                };
            };
        };
    };

  - |
    #include <dt-bindings/leds/common.h>

    spi {
        #address-cells = <1>;
        #size-cells = <0>;

        /* A level shifter, then a cross whose last arm is from another batch */
        led-controller@0 {
            compatible = "newstar,hd108";
            reg = <0>;
            #address-cells = <1>;
            #size-cells = <0>;
            chain-length = <6>;
            apa,skip = <1>;
            apa,matrix-width = <3>;
            apa,matrix-height = <3>;
            apa,pixel-map = /bits/ 16 <1 0xffff 3 4 5 7>;
            apa,section-starts = <5>;
            apa,section-orders = "grb";

            multi-led@4 {
                reg = <4>;
                default-state = "on";

                led-0 {
                    color = <LED_COLOR_ID_GREEN>;
                    default-intensity = <80>;
                };
            };
        };
    };

...
