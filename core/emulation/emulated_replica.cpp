#include "core/emulation/emulated_replica.hpp"

#include "core/site/site_folder.hpp"

#include <netinet/in.h>
#include <sys/socket.h>

namespace centipede {
namespace {

Result<std::uint16_t> reservePort(Descriptor& socket) {
    socket = Descriptor(::socket(AF_INET, SOCK_STREAM | SOCK_CLOEXEC, 0));
    const int on = 1;
    sockaddr_in address{};
    address.sin_family = AF_INET;
    address.sin_addr.s_addr = htonl(INADDR_LOOPBACK);
    auto* const general = reinterpret_cast<sockaddr*>(&address);
    socklen_t size = sizeof(address);
    if (socket.get() < 0 || ::bind(socket.get(), general, size) != 0 ||
        ::setsockopt(socket.get(), SOL_SOCKET, SO_REUSEADDR, &on, sizeof(on)) != 0 ||
        ::getsockname(socket.get(), general, &size) != 0) {
        return systemFailure("reserve a port on", "127.0.0.1");
    }
    return ntohs(address.sin_port);
}

} // namespace

Result<std::unique_ptr<EmulatedReplica>> EmulatedReplica::beside(const Path& store) {
    auto made = std::make_unique<EmulatedReplica>();
    made->settings_ = {.folder = store / "replica",
                       .keyFile = store / fmt::format("{}.key", nodeCredentials),
                       .listenHost = "127.0.0.1"};
    for (std::size_t port = 0; port < made->reserved_.size(); ++port) {
        CENTIPEDE_TRY(made->settings_.ports.at(port), reservePort(made->reserved_.at(port)));
    }
    return made;
}

void EmulatedReplica::setReachable(bool reachable) {
    if (!reachable) {
        runner_.reset();
    } else if (!runner_) {
        runner_.emplace(settings_);
    }
}

void EmulatedReplica::take(const proto::Duty& duty) {
    if (runner_) {
        runner_->take(duty);
    }
}

void EmulatedReplica::addOffer(proto::Condition& condition) const {
    if (runner_) {
        runner_->addOffer(condition);
    }
}

} // namespace centipede
