import { registerOneButtonApp } from '../src/one-button-app';

registerOneButtonApp('Connect', () => {
  const socket = new WebSocket('wss://api.example.com/live');
  socket.onopen = () => {
    console.log('socket opened');
    socket.send('hello');
  };
  socket.onclose = ({ code }) => console.log(`socket closed: ${code}`);
});
