// A UART: a start bit, eight data bits with the lowest first, and a stop bit.
// It has the parts of the one in chapter 4 of Lanik's thesis (Grenoble, 2016).
module uart(input clk, rst, transmit, input [7:0] tx_byte, output tx, is_transmitting,
            input rx, output received, recv_error, output [7:0] rx_byte);
  transmitter sender(clk, rst, transmit, tx_byte, tx, is_transmitting);
  receiver listener(clk, rst, rx, received, recv_error, rx_byte);
endmodule

module transmitter #(parameter CLOCKS_PER_BIT = 8)
    (input clk, rst, transmit, input [7:0] data, output reg line = 1, output busy);
  localparam IDLE = 0, SENDING = 1, PAUSING = 2, RECOVER = 3;
  reg [1:0] state = IDLE;
  reg [7:0] timer = 0, shift = 0;
  reg [3:0] left = 0;
  assign busy = state != IDLE;

  always @(posedge clk)
    if (rst) begin
      state <= IDLE;
      line <= 1;
    end else if (state == IDLE) begin
      if (transmit) begin
        state <= SENDING;
        line <= 0;
        shift <= data;
        left <= 8;
        timer <= CLOCKS_PER_BIT - 1;
      end
    end else if (state == RECOVER) begin
      if (!transmit) state <= IDLE;
    end else if (timer != 0)
      timer <= timer - 1;
    else if (state == PAUSING)
      state <= RECOVER;
    else begin
      line <= left == 0 | shift[0];
      shift <= shift >> 1;
      left <= left - 1;
      timer <= CLOCKS_PER_BIT - 1;
      if (left == 0) state <= PAUSING;
    end
endmodule

module receiver #(parameter CLOCKS_PER_BIT = 8)
    (input clk, rst, line, output received, error, output reg [7:0] data = 0);
  localparam IDLE = 0, CHECK_START = 1, READING = 2, CHECK_STOP = 3, DONE = 4, FAILED = 5;
  reg [2:0] state = IDLE;
  reg [7:0] timer = 0;
  reg [2:0] left = 0;
  assign received = state == DONE, error = state == FAILED;

  always @(posedge clk)
    if (rst || received || error)
      state <= IDLE;
    else if (state == IDLE) begin
      if (!line) begin
        state <= CHECK_START;
        timer <= CLOCKS_PER_BIT / 2 - 1;  // to the middle of the bit
      end
    end else if (timer != 0)
      timer <= timer - 1;
    else begin
      timer <= CLOCKS_PER_BIT - 1;
      left <= state == READING ? left - 1 : 7;
      if (state == READING) data <= {line, data[7:1]};
      if (state == CHECK_START) state <= line ? FAILED : READING;
      else if (state != READING) state <= line ? DONE : FAILED;
      else if (left == 0) state <= CHECK_STOP;
    end
endmodule
