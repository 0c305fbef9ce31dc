cmake_minimum_required(VERSION 3.25)
project(StoreAndRetrieve LANGUAGES CXX)

find_package(Centipede 0.1 REQUIRED)
add_executable(store-and-retrieve main.cpp)
target_link_libraries(store-and-retrieve PRIVATE Centipede::core)
