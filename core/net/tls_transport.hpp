// Length-prefixed frames over TLS, on one of the runtime's event loops.
#pragma once

#include "core/net/transport.hpp"

#include <boost/asio/io_context.hpp>

namespace centipede {

Result<std::unique_ptr<Transport>> makeTlsTransport(boost::asio::io_context& loop,
                                                    const Credentials& credentials);

} // namespace centipede
