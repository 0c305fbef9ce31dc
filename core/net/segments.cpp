// Compiled apart, since the kernel's header has the whole record, and clashes with the C library's.

#include "core/net/segments.hpp"

#include <linux/tcp.h>
#include <netinet/in.h>
#include <sys/socket.h>

namespace centipede {

SegmentCounts segmentsOf(int socket) {
    tcp_info info{};
    socklen_t size = sizeof info;
    if (::getsockopt(socket, IPPROTO_TCP, TCP_INFO, &info, &size) != 0) {
        return {};
    }
    return {.sent = info.tcpi_data_segs_out, .resent = info.tcpi_total_retrans};
}

} // namespace centipede
