# A FUSE server on descriptor 3 that completes the handshake, then takes every request and answers none.
# A process that asks it anything cannot be killed until the server exits. In Perl, as a host may have no Node.
use strict;

my $FUSE_INIT = 26;
open my $device, "+<&=", 3 or die "descriptor 3: $!";

while (sysread $device, my $request, 1024 * 1024) {
  my (undef, $operation, $id) = unpack "L L a8", $request;
  syswrite $device, pack("L l a8 L L x56", 80, 0, $id, 7, 26) if $operation == $FUSE_INIT;
}
